(** Guards and goals that pass the check obey the rules of inclusion. *)

From Soundness Require Import Inclusion.
From Soundness Require Export CheckGoals.

Lemma all_arguments {A} (D : handle -> term) (P : term -> Prop) (R : handle -> A -> Prop) (test : A -> bool) hs values :
  Forall2 R hs values -> forallb test values = true -> (forall h a, R h a -> test a = true -> P (D h)) ->
  forall t, In t (map D hs) -> P t.
Proof.
  rewrite forallb_forall. intros Hvalues ? ? t (h & <- & Hh)%in_map_iff.
  destruct (Forall2_left _ _ _ _ Hvalues Hh) as (? & ? & ?). eauto.
Qed.

Lemma instance_spec D values h :
  ensures D (instance values h) (fun k => D k = substitute (argument (map D values)) (D h)).
Proof.
  unfold instance. next. intros stuck Hnil. apply replace_variables_spec. intros x _ k _ [= <-]. rewrite get_array.
  destruct (nth_error values (N.to_nat x)) eqn:Hx; simpl; [auto using eq_sym, argument_of_handles|].
  rewrite argument_missing; [exact Hnil|]. rewrite map_length. apply nth_error_None, Hx.
Qed.

Definition guards_of proof :=
  {| returning_head f := f = Nil \/ In f (returning_heads proof); reading_head f := In f (reading_heads proof) |}.

Definition is_guard D H (h : handle) (guard : bool * bool) :=
  (fst guard = true -> returning H (D h)) /\ (snd guard = true -> reading H (D h)).

Section Guards.
  Variables (D : handle -> term) (book : rule_book) (G : grammar) (proof : inclusion_proof).
  Hypothesis Hbook : lists_rules D book G.

  Notation H := (guards_of proof).
  Notation returning_set := (head_set (returning_heads proof)).
  Notation reading_set := (head_set (reading_heads proof)).

  Lemma guard_of_spec h : ensures D (guard_of returning_set reading_set h) (is_guard D H h).
  Proof.
    unfold guard_of. apply (walk_spec _ _ D (is_guard D H)). clear h.
    intros h c below [Hterm _] Hbelow. finish. unfold is_guard. rewrite Hterm.
    destruct (content c) as [x | f hs]; simpl in *; split; [constructor | easy | |].
    - intros [?%has_head_spec Hall]%andb_prop. constructor; [right; assumption|].
      apply Forall_forall, (all_arguments _ _ _ _ _ _ Hbelow Hall). intros ? ? Hguard. apply Hguard.
    - intros [?%has_head_spec | [?%has_head_spec Hall]%andb_prop]%orb_prop; [apply reading_first; assumption|].
      apply reading_later; [right; assumption|].
      apply (all_arguments _ _ _ _ _ _ Hbelow Hall). intros ? ? Hguard. apply Hguard.
  Qed.

  Lemma each_rule_spec (P : label -> term -> Prop) f check :
    (forall l h, ensures D (check (l, h)) (fun _ => P l (D h))) ->
    ensures D (for_each (book f) check) (fun _ => forall l r, In (l, r) (G f) -> P l r).
  Proof.
    intros Hcheck. by_spec (for_each_spec D (fun rule => P (fst rule) (D (snd rule)))); [intros [] _; apply Hcheck|].
    intros _ Hall l r (h & Hrule & ->)%(rule_is_listed _ _ _ Hbook). exact (Hall _ Hrule).
  Qed.

  Lemma check_returning_spec f :
    ensures D (check_returning book returning_set reading_set f)
      (fun _ => forall l r, In (l, r) (G f) -> ~ ending l /\ returning H r).
  Proof.
    apply (each_rule_spec (fun l r => ~ ending l /\ returning H r)). intros l h.
    by_spec guard_of_spec. intros guard [? _]. next. destruct l; simpl; auto. discriminate.
  Qed.

  Lemma check_reading_spec f :
    ensures D (check_reading book returning_set reading_set f)
      (fun _ => forall l r, In (l, r) (G f) -> ~ ending l /\ (l = Tau -> reading H r)).
  Proof.
    apply (each_rule_spec (fun l r => ~ ending l /\ (l = Tau -> reading H r))).
    intros [] h; cbn [fst snd]; [|finish; easy | finish].
    by_spec guard_of_spec. intros guard [_ ?]. next. simpl. auto.
  Qed.
End Guards.

Definition goal_of (D : handle -> term) g :=
  {| goal_left := D (left_side g); goal_right := map D (right_side g); goal_rank := N.to_nat (rank_of g) |}.

Definition goals_of D (goals : table sides) (i : nat) (g : goal) :=
  exists j listed, get goals j = Some listed /\ i = N.to_nat j /\ g = goal_of D listed.

Section Goal.
  Variables (D : handle -> term) (book : rule_book) (G : grammar) (H : guards) (terms : table handle).
  Variables (guard : handle -> computation (bool * bool)) (goals : table sides) (rank position : N).
  Hypothesis Hbook : lists_rules D book G.
  Hypothesis Hguard : forall h, ensures D (guard h) (is_guard D H h).

  Notation cited := (cited_from (goals_of D goals) (N.to_nat rank) (N.to_nat position)).

  Lemma allowed_spec d j g :
    get goals j = Some g -> allowed rank position d (rank_of g) j = true ->
    cited d (D (left_side g)) (map D (right_side g)).
  Proof.
    intros Hg Hallowed. exists (N.to_nat j), (N.to_nat (rank_of g)). split; [exists j, g; auto|].
    destruct d; simpl in *; rewrite ?orb_true_iff, ?andb_true_iff, ?N.leb_le, ?N.ltb_lt, ?N.eqb_eq in Hallowed; lia.
  Qed.

  Lemma cite_goal_spec d j :
    ensures D (cite_goal goals rank position d j) (fun g => cited d (D (left_side g)) (map D (right_side g))).
  Proof. unfold cite_goal. next. intros g ?. next. intros _ ?. finish. eauto using allowed_spec. Qed.

  Lemma check_premise_spec d set V h listed :
    lies_in D set V -> ensures D (check_premise goals rank position d set h listed) (fun _ => premise cited d (D h) V).
  Proof.
    intros Hset. destruct listed; cbn [check_premise].
    - by_spec cite_goal_spec. intros g Hg. next. intros _ <-%N.eqb_eq. next. intros _ ?.
      right. eexists. split; [exact Hg|]. apply (subset_lies_in _ _ _ _ Hset). assumption.
    - next. left. apply (has_lies_in _ _ _ _ Hset). assumption.
  Qed.

  Variable right : list term.
  Notation covered := (cover G cited right).
  Notation replied a := (replies G cited right (action_of a)).

  Lemma widen_spec set widening :
    lies_in D set covered ->
    ensures D (widen book terms goals rank position set widening) (fun set => lies_in D set covered).
  Proof.
    intros Hset. destruct widening; cbn [widen].
    - skip. next. intros _ Hmember. next. intros ms [Hms _]. finish. apply include_lies_in; [assumption|].
      intros h (m & <- & [Hm%Hms Hsilent%is_silent_spec]%filter_In)%in_map_iff.
      unfold is_move in Hm. rewrite Hsilent in Hm. exact (by_unfolding _ _ _ _ _ (has_lies_in _ _ _ _ Hset Hmember) Hm).
    - by_spec cite_goal_spec. intros g Hg. next. intros _ ?. finish. apply all_put; [assumption|].
      eapply by_lemma; [exact Hg|]. apply (subset_lies_in _ _ _ _ Hset). assumption.
  Qed.

  Definition are_replies listed := forall a, lies_in D (targets listed a) (replied a).

  Lemma add_reply_spec listed m : are_replies listed -> replied (fst m) (D (snd m)) -> are_replies (add_reply listed m).
  Proof.
    intros Hlisted Hm a. unfold targets, add_reply. rewrite get2_put2.
    destruct (_ && _) eqn:Hsame; [|apply Hlisted]. apply andb_prop in Hsame as [?%N.eqb_eq ?%N.eqb_eq].
    replace a with (fst m) by (destruct a as [[]|], (fst m) as [[]|]; simpl in *; congruence).
    apply all_put; [apply Hlisted | assumption].
  Qed.

  Lemma replies_of_spec set : lies_in D set covered -> ensures D (replies_of book set) are_replies.
  Proof.
    intros Hset. apply fold_each_spec; [|intros a; unfold targets; rewrite get2_blank; apply all_blank].
    intros listed h Hh%(elements_lie_in _ _ _ _ Hset) Hlisted. next. intros ms [Hms _]. finish.
    revert listed Hlisted. induction ms as [|m ms IH]; simpl in *; intros; [assumption|].
    apply IH; [auto|]. apply add_reply_spec; [assumption|]. exists (D h). split; [|apply Hms]; auto.
  Qed.

  Lemma check_answer_spec set listed m answer :
    lies_in D set covered -> are_replies listed ->
    ensures D (check_answer goals rank position set listed m answer)
      (fun _ => answered G cited right (action_of (fst m)) (D (snd m))).
  Proof.
    intros Hset Hlisted. unfold check_answer. specialize (Hlisted (fst m)).
    destruct (fst m) as [[]|]; [apply check_premise_spec; assumption.. | |].
    all: next; intros _ [_ Hsome]%andb_prop; pose proof (fun h => elements_lie_in _ _ _ h Hlisted) as Hreply.
    all: destruct (elements _) as [|h ?]; [discriminate|]; exists (D h); apply Hreply, in_eq.
  Qed.

  Lemma descent_if_spec (P : Prop) guarded : (guarded = true -> P) -> guarded_if P (descent_if guarded).
  Proof. unfold guarded_if. destruct guarded; auto. Qed.

  Lemma column_spec instances x :
    lies_in D (column (map array_of instances) x)
      (among (map (fun values => argument values (N.to_nat x)) (map (map D) instances))).
  Proof.
    apply include_lies_in; [apply all_blank|]. intros h (? & (values & <- & ?)%in_map_iff & Hh)%in_flat_map.
    rewrite get_array in Hh. destruct (nth_error values _) eqn:Hx; [|easy]. destruct Hh as [-> | []].
    unfold among. rewrite map_map, in_map_iff. eauto using argument_of_handles.
  Qed.

  Lemma check_case_spec set s context arguments alternative case :
    lies_in D set covered -> is_guard D H s context ->
    ensures D (check_case terms goals rank position set context arguments alternative case)
      (fun _ => exists instances, valid_case G H cited right (D s) (map D arguments) (D alternative) instances).
  Proof.
    intros Hset [Hreturning Hreading]. unfold check_case.
    eapply ensures_bind; [apply ensures_nothing | intros instances _]. next. intros _ Hsome.
    by_spec (for_each_spec D (fun values => covered (substitute (argument (map D values)) (D alternative)))).
    { intros values _. skip. by_spec instance_spec. intros h <-. next. intros _. apply (has_lies_in _ _ _ _ Hset). }
    intros _ Hcovered.
    by_spec (for_both_spec D (fun x : N * handle => premise cited (descent_if (snd context)) (D (snd x))
      (among (map (fun values => argument values (N.to_nat (fst x))) (map (map D) instances))))).
    { intros. apply check_premise_spec, column_spec. }
    intros _ Hinner. exists (map (map D) instances). repeat split.
    - intros ->%map_eq_nil. rewrite orb_false_r in Hsome. auto.
    - intros ? (values & <- & ?)%in_map_iff. auto.
    - exists (descent_if (snd context)). split; [auto using descent_if_spec|]. rewrite map_length. intros x Hx.
      destruct (nth_error arguments x) as [h|] eqn:Hh; [|apply nth_error_None in Hh; lia].
      specialize (Hinner (N.of_nat x, h)). rewrite numbered_spec in Hinner. cbn [fst snd] in Hinner.
      rewrite Nat2N.id in Hinner. rewrite (argument_of_handles _ _ _ _ Hh). auto.
  Qed.

  Lemma check_rule_spec set h rule :
    lies_in D set covered ->
    ensures D (check_rule book terms guard goals rank position set h rule) (fun _ => justified G H cited right (D h)).
  Proof.
    intros Hset. destruct rule as [| |j listed cases]; cbn [check_rule].
    - by_spec check_premise_spec; [eassumption|]. intros _. apply Weaken.
    - next. intros ms [_ Hms]. by_spec replies_of_spec; [assumption|]. intros listed ?.
      by_spec (for_both_spec D (fun m => answered G cited right (action_of (fst m)) (D (snd m))));
        [intros; apply check_answer_spec; assumption|].
      intros _ Hall. apply MatchMoves. intros a s' (b & k & Hm & -> & ->)%Hms. exact (Hall _ Hm).
    - eapply ensures_bind; [apply ensures_nothing | intros arguments _]. next. intros outer Houter.
      by_spec instance_spec. intros whole Hwhole. next. intros _ <-%N.eqb_eq. next. intros context Hcontext.
      by_spec (map_each_spec D (is_guard D H)); [auto|]. intros below Hbelow. next. intros _ Hallowed.
      by_spec (for_both_spec D (fun u => exists instances,
        valid_case G H cited right (D (left_side outer)) (map D arguments) (D u) instances));
        [intros; apply check_case_spec; assumption|].
      intros _ Hcases. rewrite Hwhole. eapply Compose; [exact (allowed_spec _ _ _ Houter Hallowed) | |].
      + apply descent_if_spec. intros [? Hall]%andb_prop. split; [apply Hcontext; assumption|].
        apply (all_arguments _ _ _ _ _ _ Hbelow Hall). intros ? ? Hargument. apply Hargument.
      + intros ? (u & <- & ?)%in_map_iff. auto.
  Qed.
End Goal.

Theorem check_goals_spec D book G terms proof s t :
  lists_rules D book G -> G Nil = [] ->
  ensures D (check_goals book terms proof s t) (fun _ => exists H goals,
    valid_guards G H /\ valid_goals G H goals /\ concludes goals (D s) (D t) /\ concludes goals (D t) (D s)).
Proof.
  intros Hbook Hnil. unfold check_goals. cbv zeta.
  by_spec for_each_spec; [intros; apply (check_returning_spec _ _ _ _ Hbook)|]. intros _ Hreturning.
  by_spec for_each_spec; [intros; apply (check_reading_spec _ _ _ _ Hbook)|]. intros _ Hreading.
  eapply ensures_bind; [apply ensures_nothing | intros all_sides _].
  set (goals := goals_of D (array_of all_sides)).
  by_spec (for_both_spec D (fun g : N * sides =>
    justified G (guards_of proof) (cited_from goals (N.to_nat (rank_of (snd g))) (N.to_nat (fst g)))
      (map D (right_side (snd g))) (D (left_side (snd g))))).
  { intros [j g] listed _. unfold check_goal. cbn [fst snd].
    by_spec fold_each_spec; [intros ? ? _; apply (widen_spec _ _ _ _ _ _ _ Hbook (map D (right_side g))) | |].
    - apply include_lies_in; [apply all_blank|]. auto using on_the_right, in_map.
    - intros. apply check_rule_spec; auto using guard_of_spec. }
  intros _ Hgoals.
  assert (Hone : forall h, lies_in D (include Blank [h]) (eq (D h))) by (intros; apply all_put; auto using all_blank).
  by_spec check_premise_spec; [apply Hone|]. intros _ ?. by_spec check_premise_spec; [apply Hone|]. intros _ ?.
  exists (guards_of proof), goals. split; [|split; [|split; assumption]].
  - split; [assumption | left; reflexivity | | intros f l r Hf; exact (Hreading f Hf l r)].
    intros f l r [-> | Hf]; [now rewrite Hnil | exact (Hreturning f Hf l r)].
  - intros ? ? (j & g & Hg & -> & ->). rewrite get_array in Hg. apply (Hgoals (j, g)), numbered_spec, Hg.
Qed.
