(** Formula: the modalities are evaluated exactly, on terms that no move leaves. *)

From Soundness Require Export Load.
From Soundness Require Import Formula.

(** The terms of which a modality holds. *)
Definition truth := table unit.

Definition meets_all (literals : list (truth * bool)) h :=
  forallb (fun '(set, positive) => eqb (has set h) positive) literals.

Definition cite_literals (truths : table truth) :=
  map_each (fun '(i, positive) => let* set := cite truths i in ret (set, positive : bool)).

Section Evaluation.
  Variables (members : list handle) (edges : list (handle * act * handle)).

  Definition by_action := group (map (fun '(h, a, k) => (act_key a, (h, k))) edges).
  Definition silent_sources := group (flat_map (fun '(h, a, k) => if is_silent a then [(k, 0%N, h)] else []) edges).

  (** Standing still counts as a silent move. *)
  Definition last_moves (moves_by_action : grid (list (handle * handle))) l :=
    let (kind, number) := act_key (Labelled l) in
    match l with Tau => map (fun h => (h, h)) members | _ => [] end ++ list_at moves_by_action kind number.

  Definition evaluate moves_by_action (sources : grid (list handle)) before l after : option truth :=
    let fitting := filter (fun '(h, k) => meets_all after k && meets_all before h) (last_moves moves_by_action l) in
    reach (fun k => list_at sources k 0) (map fst fitting).

  Variables (D : handle -> term) (G : grammar).
  Hypothesis Hreal : forall h a k, In (h, a, k) edges -> In h members /\ In k members /\
    move G (D h) (action_of a) (D k).
  Hypothesis Hall : forall h a t, In h members -> move G (D h) a t -> exists b k, In (h, b, k) edges /\
    a = action_of b /\ t = D k.

  Definition definable (test : handle -> bool) := exists f, forall h, In h members -> test h = true <-> holds G f (D h).

  Lemma meets_all_definable literals :
    Forall (fun literal => definable (has (fst literal))) literals -> definable (meets_all literals).
  Proof.
    induction 1 as [|[set positive] ? [f Hf] _ [g Hg]]; [exists Truth; easy|].
    exists (And (if positive then f else Not f) g). intros h Hh. simpl in *. rewrite andb_true_iff, Hg by assumption.
    specialize (Hf h Hh). destruct positive, (has set h); simpl; intuition congruence.
  Qed.

  Lemma last_moves_spec l h k :
    In (h, k) (last_moves by_action l) <-> (l = Tau /\ k = h /\ In h members) \/ In (h, Labelled l, k) edges.
  Proof.
    unfold last_moves, by_action. destruct (act_key (Labelled l)) as [kind number] eqn:Hkey.
    rewrite in_app_iff, group_spec, in_map_iff. split.
    - intros [Hstill | ([[? a] ?] & [= Ha -> ->] & ?)].
      + destruct l; try easy. apply in_map_iff in Hstill as (? & [= -> ->] & ?). auto.
      + right. replace (Labelled l) with a; [assumption|]. destruct a as [[]|], l; simpl in *; congruence.
    - intros [(-> & -> & ?) | ?]; [left; apply in_map_iff; eauto | right; exists (h, Labelled l, k); rewrite Hkey;
        auto].
  Qed.

  Lemma silent_sources_spec h k : In h (list_at silent_sources k 0) <-> In (h, Labelled Tau, k) edges.
  Proof.
    unfold silent_sources. rewrite group_spec, in_flat_map. split; [|exists (h, Labelled Tau, k); simpl; auto].
    intros ([[? [[]|]] ?] & ? & Hin); try easy. destruct Hin as [[= -> ->] | []]. assumption.
  Qed.

  Lemma labelled_edge h (l : label) t :
    In h members -> move G (D h) l t -> exists k, In (h, Labelled l, k) edges /\ t = D k.
  Proof. intros Hh (b & k & ? & <-%(action_of_injective (Labelled l)) & ->)%(Hall _ _ _ Hh). eauto. Qed.

  Lemma evaluate_definable before l after set :
    definable (meets_all before) -> definable (meets_all after) ->
    evaluate by_action silent_sources before l after = Some set -> definable (has set).
  Proof.
    unfold evaluate. intros [f Hf] [g Hg] Hset. exists (Modality f l g). intros h Hh. rewrite (reach_spec _ _ _ Hset).
    clear Hset. split.
    - clear Hh. induction 1 as [h Hseed | k h _ (u & u' & ? & ?) Hedge].
      + apply in_map_iff in Hseed as ([? k] & <- & [Hlast [? ?]%andb_prop]%filter_In). exists (D n), (D k).
        apply last_moves_spec in Hlast as [(-> & -> & ?) | (? & ? & ?)%Hreal]; rewrite <- Hf, <- Hg; auto 6.
      + apply silent_sources_spec, Hreal in Hedge as (_ & _ & ?). exists u, u'. eauto.
    - intros (u & u' & Hpath & Hbefore & Hlast & Hafter). remember (D h) as s eqn:Hs. revert h Hh Hs.
      induction Hpath as [s | s t u Hmove _ IH]; intros h Hh ->.
      + assert (exists k, In k members /\ u' = D k /\ In (h, k) (last_moves by_action l)) as (k & Hk & -> & ?).
        { destruct Hlast as [(k & Hedge & ->)%(labelled_edge _ _ _ Hh) | [-> ->]]; [exists k | exists h];
            rewrite last_moves_spec; [apply Hreal in Hedge as ?|]; tauto. }
        apply reachable_seed, in_map_iff. exists (h, k). rewrite filter_In, andb_true_iff, Hf, Hg; auto.
      + apply (labelled_edge _ _ _ Hh) in Hmove as (k & Hedge & ->).
        apply reachable_next with k; [apply IH; auto; apply (Hreal _ _ _ Hedge) | apply silent_sources_spec, Hedge].
  Qed.
End Evaluation.

Definition list_edges book (members : list handle) :=
  let listed := table_of (map (fun h => (h, tt)) members) in
  let* edges := map_each (fun h =>
    let* ms := moves book h in
    require (forallb (fun m => has listed (snd m)) ms) LeavesTerms ;;
    ret (map (fun m => (h, fst m, snd m)) ms)) members in
  ret (concat edges).

Definition check_formula names book written_terms (modalities : list modality) s t :=
  let* terms := load_terms names No_leaves written_terms in
  let members := set_of N.compare (map snd (entries terms)) in
  let* edges := list_edges book members in
  let moves_by_action := by_action edges in
  let sources := silent_sources edges in
  let* truths := tabulate (fun truths m =>
    let* l := read_label names (modal_label m) in
    let* before := cite_literals truths (literals_before m) in
    let* after := cite_literals truths (literals_after m) in
    expect (evaluate members moves_by_action sources before l after) Internal) modalities in
  let* last := expect (get truths (N.pred (count modalities))) OtherClaim in
  require (member s members && member t members && xorb (has last s) (has last t)) OtherClaim.

Lemma list_edges_spec D G book members :
  lists_rules D book G ->
  ensures D (list_edges book members) (fun edges =>
    (forall h a k, In (h, a, k) edges -> In h members /\ In k members /\ move G (D h) (action_of a) (D k)) /\
    forall h a t, In h members -> move G (D h) a t -> exists b k, In (h, b, k) edges /\ a = action_of b /\ t = D k).
Proof.
  intros Hbook. unfold list_edges. cbv zeta.
  by_spec (map_each_spec D (fun h own => exists ms, own = map (fun m => (h, fst m, snd m)) ms /\
    are_moves D G h ms /\ forall m, In m ms -> In (snd m) members)).
  - intros h _. next. intros ms Hms. next. intros _ Hinside. finish. exists ms. repeat split; try apply Hms.
    rewrite forallb_forall in Hinside. intros m Hm%Hinside. unfold has in Hm. destruct (get _ _) eqn:Hget; [|easy].
    apply table_of_sound, in_map_iff in Hget as (? & [= <- _] & ?). assumption.
  - intros edges Hedges. finish. split.
    + intros h a k (own & (? & ? & ms & -> & [Hms _] & ?)%(Forall2_right _ _ _ _ Hedges) & Hin)%in_concat.
      apply in_map_iff in Hin as (m & [= <- <- <-] & Hm). repeat split; auto. apply Hms, Hm.
    + intros h a t (own & Hown & ms & -> & [_ Hms] & _)%(Forall2_left _ _ _ _ Hedges) (b & k & Hm & ?)%Hms.
      exists b, k. split; [|assumption]. apply in_concat. eexists. split; [exact Hown|]. apply in_map_iff.
      exists (b, k). auto.
Qed.

Theorem check_formula_spec D G names book written_terms modalities s t :
  lists_rules D book G ->
  ensures D (check_formula names book written_terms modalities s t) (fun _ => ~ bisimilar (move G) (D s) (D t)).
Proof.
  intros Hbook. unfold check_formula. skip. generalize (set_of N.compare (map snd (entries a))). intros members.
  cbv zeta.
  by_spec list_edges_spec; [exact Hbook|]. intros edges [Hreal Hall].
  by_spec (tabulate_spec D (fun set : truth => definable members D G (has set))).
  - intros truths m Htruths.
    assert (Hliterals : forall cited, ensures D (cite_literals truths cited) (fun found =>
      definable members D G (meets_all found))).
    { intros cited. unfold cite_literals.
    by_spec (map_each_spec D (fun _ (literal : truth * bool) => definable members D G (has (fst literal)))).
      - intros [i positive] _. next. intros ? ?%Htruths. finish. assumption.
      - intros found Hfound. apply meets_all_definable. induction Hfound; auto. }
    skip. do 2 (by_spec Hliterals; intros ? ?). next. intros set. apply evaluate_definable; assumption.
  - intros truths Htruths. next. intros last [f Hf]%Htruths. next.
    intros _ [[Hs%member_spec%Hf Ht%member_spec%Hf]%andb_prop Hdiffer]%andb_prop. apply formula_sound.
    destruct (has last s), (has last t); try easy; [left | right]; exists f; rewrite <- Hs, <- Ht; easy.
Qed.
