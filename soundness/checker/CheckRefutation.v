(** Refutation: each pair of patterns is refuted by earlier ones, and the last covers the claim. *)

From Soundness Require Import Signatures Refutation.
From Soundness Require Export CheckDistance CheckPartition.

(** [known] holds pairs that are found to be covered. A mismatch anywhere ends the search, and gives [None]. *)
Fixpoint cover_lists (cover : grid unit -> handle -> handle -> computation (option (grid unit))) known ps ts :=
  match ps, ts with
  | [], [] => ret (Some known)
  | p :: ps, t :: ts =>
    let* found := cover known p t in match found with Some known => cover_lists cover known ps ts | None => ret None end
  | _, _ => ret None
  end.

Fixpoint cover_within (fuel : nat) (known : grid unit) p t : computation (option (grid unit)) :=
  if (p =? t)%N || is_some (get2 known p t) then ret (Some known) else
  let* pattern := look p in
  let* instance := look t in
  match content pattern, content instance, fuel with
  | Leaf _, _, _ => ret (Some known)
  | Node f ps, Node g ts, S fuel =>
    if same_head f g && negb (is_closed pattern) then
      let* found :=
        cover_lists (cover_within fuel) known ps ts in ret (option_map (fun known => put2 known p t tt) found)
    else ret None
  | _, _, _ => ret None
  end.

Definition does_cover p t :=
  let* fuel := inspect size in let* found := cover_within fuel Blank p t in ret (is_some found).

Definition covers_both (sides : handle * handle) s t :=
  let* first := does_cover (fst sides) s in if first : bool then does_cover (snd sides) t else ret false.

Lemma does_cover_spec D p t : ensures D (does_cover p t) (fun yes => yes = true -> covers (D p) (D t)).
Proof.
  pose (true_pairs (known : grid unit) := forall p t, is_some (get2 known p t) = true -> covers (D p) (D t)).
  pose (finds (P : Prop) found := forall known, found = Some known -> true_pairs known /\ P).
  assert (Hwithin : forall fuel known p t, true_pairs known ->
    ensures D (cover_within fuel known p t) (finds (covers (D p) (D t)))).
  { clear p t. induction fuel as [|fuel IH]; intros known p t Hknown; cbn [cover_within];
      (destruct (_ || _) eqn:Hshort;
       [finish; intros ? [= <-]; apply orb_prop in Hshort as [->%N.eqb_eq | ?]; auto using covers_refl|]);
      next; intros pattern [Hp _]; next; intros instance [Ht _];
      (destruct (content pattern) as [x | f ps];
        [finish; intros ? [= <-]; rewrite Hp; split; [assumption | constructor]|]);
      destruct (content instance) as [|g ts]; try (finish; easy).
    destruct (_ && _) eqn:Hhead; [|finish; easy]. apply andb_prop in Hhead as [<-%same_head_eq _].
    apply ensures_bind with (P := finds (Forall2 covers (map D ps) (map D ts))).
    - clear - IH Hknown. revert known ts Hknown.
      induction ps as [|p ps IHps]; intros known [|t ts] Hknown; simpl; try (finish; easy).
      + finish. intros ? [= <-]. auto.
      + next. intros [found|] Hfound; [|finish; easy]. destruct (Hfound _ eq_refl). next. intros ? Hrest ? []%Hrest.
        auto.
    - intros [found|] Hfound; finish; [|easy]. destruct (Hfound _ eq_refl) as [Hpairs ?]. intros ? [= <-].
      assert (covers (D p) (D t)) by (rewrite Hp, Ht; constructor; assumption). split; [|assumption].
      intros q u. rewrite get2_put2. destruct (N.eqb_spec q p), (N.eqb_spec u t); subst; auto. }
  unfold does_cover. skip. by_spec Hwithin; [intros ? ?; rewrite get2_blank; easy|].
  intros [found|] Hfound; finish; [intros _; apply (Hfound _ eq_refl) | easy].
Qed.

Section Pairs.
  Variables (book : rule_book) (terms : table handle) (refuted : table (handle * handle)).

  Definition check_earlier why position s t :=
    let* sides := cite refuted position in
    let* straight := covers_both sides s t in
    if straight : bool then ret tt else let* crossed := covers_both sides t s in require crossed why.

  Definition check_within why (reach : table handle) position t :=
    let* pattern := cite reach position in let* yes := does_cover pattern t in require yes why.

  Definition check_reached s l s' reach (member : handle * reached_pattern) :=
    let (u, written) := member in
    let* leaf := is_leaf u in
    require (negb leaf) BareAny ;;
    let* ms := moves book u in
    for_both (filter (fun m => same_act (fst m) (Labelled l)) ms) (reply_pairs written) ReplyCount
      (fun m position => check_earlier NotRefuted position s' (snd m)) ;;
    for_both (filter (fun m => is_silent (fst m)) ms) (drift_list written) DriftCount
      (fun m drift =>
        match drift with
        | Within position => check_within NotClosed reach position (snd m)
        | Refuted position => check_earlier NotRefuted position s (snd m)
        end).

  Definition check_stay l stay s' t :=
    match stay, is_tau l with
    | Some position, true => check_earlier NotRefuted position s' t
    | None, false => ret tt
    | _, _ => fail StayMismatch
    end.

  Definition check_attack s t position stay (written : list reached_pattern) :=
    let* m := move_at book s position in
    match m with
    | (Labelled l, s') =>
      check_stay l stay s' t ;;
      let* members := map_each (fun r => let* u := cite terms (reached_term r) in ret (u, r)) written in
      let reach := array_of (map fst members) in
      check_within StartNotCovered reach 0 t ;; for_each members (check_reached s l s' reach)
    | _ => fail Missing
    end.

  Variables (D : handle -> term) (G : grammar).
  Hypothesis Hbook : lists_rules D book G.

  Definition earlier := map (fun entry => (D (fst (snd entry)), D (snd (snd entry)))) (entries refuted).

  Lemma covers_both_spec sides s t :
    ensures D (covers_both sides s t) (fun yes =>
      yes = true -> covers (D (fst sides)) (D s) /\ covers (D (snd sides)) (D t)).
  Proof. unfold covers_both. by_spec does_cover_spec. intros [] ?; [by_spec does_cover_spec; auto | finish; easy]. Qed.

  Lemma check_earlier_spec why position s t :
    ensures D (check_earlier why position s t) (fun _ => cited earlier (D s) (D t)).
  Proof.
    unfold check_earlier. next. intros sides Hpair%entries_spec.
    assert (In (D (fst sides), D (snd sides)) earlier) by (apply in_map_iff; exists (position, sides); auto).
    by_spec covers_both_spec. intros [] Hstraight.
    - finish. exists (D (fst sides)), (D (snd sides)). auto.
    - by_spec covers_both_spec. intros crossed Hcrossed. next. intros _ []%Hcrossed.
      exists (D (snd sides)), (D (fst sides)). auto.
  Qed.

  Lemma check_within_spec why reach position t :
    ensures D (check_within why (array_of reach) position t) (fun _ => exists v, In v (map D reach) /\ covers v (D t)).
  Proof.
    unfold check_within. next. intros pattern. rewrite get_array. intros ?%nth_error_In. by_spec does_cover_spec.
    intros yes ?.
    next. intros _ ?. exists (D pattern). auto using in_map.
  Qed.

  Lemma check_reached_spec s l s' reach member :
    ensures D (check_reached s l s' (array_of reach) member) (fun _ => let u := D (fst member) in
      ~ is_variable u /\ (forall u', move G u l u' -> cited earlier (D s') u') /\
      forall u', move G u tau u' -> (exists v, In v (map D reach) /\ covers v u') \/ cited earlier (D s) u').
  Proof.
    destruct member as [u written]. unfold check_reached. next. intros leaf Hleaf. next. intros _ ?%Hleaf. next.
    intros ms [_ Hms].
    by_spec (for_both_spec D (fun m : act * handle => cited earlier (D s') (D (snd m))));
      [intros; apply check_earlier_spec|].
    intros _ Hreplies.
    by_spec (for_both_spec D (fun m : act * handle =>
      (exists v, In v (map D reach) /\ covers v (D (snd m))) \/ cited earlier (D s) (D (snd m)))).
    { intros m [] _; (eapply ensures_weaken; [apply check_within_spec || apply check_earlier_spec | auto]). }
    intros _ Hdrifts.
    repeat split; [assumption|..]; intros u' (b & k & Hm & <-%(action_of_injective (Labelled _)) & ->)%Hms.
    - apply (Hreplies (Labelled l, k)), filter_In. rewrite same_act_spec. auto.
    - apply (Hdrifts (Labelled Tau, k)), filter_In. auto.
  Qed.

  Lemma check_attack_spec s t position stay written :
    ensures D (check_attack s t position stay written) (fun _ => Attack G earlier (D s) (D t)).
  Proof.
    unfold check_attack. next. intros [[l|] s'] Hmove; [|finish].
    apply ensures_bind with (P := fun _ => l = Tau -> cited earlier (D s') (D t)).
    { destruct stay, l; try finish; try discriminate. eapply ensures_weaken; [apply check_earlier_spec | auto]. }
    intros _ Hstay. eapply ensures_bind; [apply ensures_nothing | intros members _]. cbv zeta.
    by_spec check_within_spec. intros _ Hstart. by_spec for_each_spec; [intros; apply check_reached_spec|].
    intros ? Hall.
    apply (attack G earlier _ _ l (D s') (map D (map fst members))); try assumption.
    - intros u (? & <- & (m & <- & Hm%Hall)%in_map_iff)%in_map_iff. apply Hm.
    - intros u u' (? & <- & (m & <- & Hm%Hall)%in_map_iff)%in_map_iff. apply Hm.
    - intros u u' (? & <- & (m & <- & Hm%Hall)%in_map_iff)%in_map_iff. apply Hm.
  Qed.

  Lemma earlier_apart s t :
    all (fun _ sides => apart G (D (fst sides)) (D (snd sides))) refuted -> cited earlier s t -> apart G s t.
  Proof.
    intros Hall. apply cited_apart. intros p q ([i sides] & [= <- <-] & ?%entries_spec)%in_map_iff. eapply Hall.
    eassumption.
  Qed.
End Pairs.

Section Refutation.
  Variables (names : vocabulary) (book : rule_book) (states : N) (tops : list (N * N)).

  Definition check_reason terms tables seats refuted s t reason :=
    match reason with
    | Attack_reason Left position stay reach => check_attack book terms refuted s t position stay reach
    | Attack_reason Right position stay reach => check_attack book terms refuted t s position stay reach
    | Distance_reason position =>
      require_closed s ;; require_closed t ;; let* checked := cite tables position in separate book states checked s t
    | Alike_reason position =>
      let* (p, q) := cite refuted position in
      require (share_class seats p s && share_class seats t q || share_class seats q s &&
        share_class seats t p) NotAlike ;;
      require_closed s ;; require_closed t
    end.

  Definition check_refutation written_terms (proof : written_refutation) s t :=
    let* terms := load_terms names Any_leaves written_terms in
    let* tables := tabulate (fun _ => check_table names book states tops) (distance_tables proof) in
    let* seats := check_classes book terms (alike_classes proof) in
    let* refuted := tabulate (fun refuted '(i, j, reason) =>
      let* p := cite terms i in
      let* q := cite terms j in
      check_reason terms tables seats refuted p q reason ;; ret (p, q)) (refuted_pairs proof) in
    check_earlier refuted OtherClaim (N.pred (count (refuted_pairs proof))) s t.

  Variables (D : handle -> term) (M : prepared).
  Notation G := (statement_grammar M).
  Hypotheses (Hbook : lists_rules D book G) (Htops : lists_heads M tops).

  Lemma require_closed_spec h : ensures D (require_closed h) (fun _ => closed (D h)).
  Proof. unfold require_closed. next. intros c Hc. next. intros _. apply is_closed_spec, Hc. Qed.

  Lemma closed_apart s t : closed s -> closed t -> ~ bisimilar (move G) s t -> apart G s t.
  Proof. intros Hs Ht ? x y <-%(covers_only_itself _ _ Hs) <-%(covers_only_itself _ _ Ht). assumption. Qed.

  Notation all_apart := (all (fun _ sides => apart G (D (fst sides)) (D (snd sides)))).

  Lemma check_reason_spec terms tables seats refuted s t reason :
    all (fun _ => is_valid book states M) tables ->
    (forall s t, share_class seats s t = true -> bisimilar (move G) (D s) (D t)) -> all_apart refuted ->
    ensures D (check_reason terms tables seats refuted s t reason) (fun _ => apart G (D s) (D t)).
  Proof.
    intros Htables Hseats Hrefuted. pose proof (fun s t => earlier_apart refuted D G s t Hrefuted) as Hearlier.
    destruct reason as [[]| |]; cbn [check_reason].
    - eapply ensures_weaken; [apply check_attack_spec, Hbook|]. cbv beta. intros _. apply attack_sound, Hearlier.
    - eapply ensures_weaken; [apply check_attack_spec, Hbook|]. cbv beta. intros _ ?.
      eapply apart_sym, attack_sound; eassumption.
    - do 2 (by_spec require_closed_spec; intros _ ?). next. intros checked ?%Htables.
      eapply ensures_weaken; [apply separate_spec; eassumption|]. auto using closed_apart.
    - next. intros [p q] Hpq%Hrefuted. next. intros _ Hshare. by_spec require_closed_spec. intros _ ?.
      eapply ensures_weaken; [apply require_closed_spec|]. intros ? ?. apply closed_apart; [assumption..|]. intros Hst.
      destruct (bisimilar_convex (move G)) as [_ Hsym Htrans _]. apply (Hpq _ _ (covers_refl _) (covers_refl _)). simpl.
      apply orb_prop in Hshare as [[Hs%Hseats Ht%Hseats]%andb_prop | [Hs%Hseats Ht%Hseats]%andb_prop];
        [|apply Hsym]; exact (Htrans _ _ _ Hs (Htrans _ _ _ Hst Ht)).
  Qed.

  Theorem check_refutation_spec written_terms proof s t :
    ensures D (check_refutation written_terms proof s t) (fun _ => ~ bisimilar (move G) (D s) (D t)).
  Proof.
    unfold check_refutation. skip. by_spec tabulate_spec; [intros; apply check_table_spec; eassumption|].
    intros tables Htables.
    by_spec check_classes_spec; [exact Hbook|]. intros seats Hseats.
    by_spec (tabulate_spec D (fun sides => apart G (D (fst sides)) (D (snd sides)))).
    - intros refuted [[i j] reason] Hrefuted. do 2 skip. by_spec check_reason_spec; [eassumption..|]. intros. finish.
      assumption.
    - intros refuted Hrefuted. eapply ensures_weaken; [apply check_earlier_spec|]. intros ? Hcited.
      apply (earlier_apart _ _ _ _ _ Hrefuted Hcited); apply covers_refl.
  Qed.
End Refutation.
