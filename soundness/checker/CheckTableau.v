(** Tableau: every base pair is matched, and a step concludes the claim. *)

From Soundness Require Export CheckSteps.
From Soundness Require Import TableauSound.

Section Match.
  Variables (book : rule_book) (facts : table conclusions).

  (** The grade of a step that must conclude exactly this pair. *)
  Definition concludes step s t why :=
    let* f := cite_fact facts step in require ((lhs f =? s)%N && (rhs f =? t)%N) why ;; ret (grade f).

  Definition check_after (limit : nat) (m : act * handle) t step :=
    let* g := concludes step (snd m) t AfterMismatch in
    require (negb (is_silent (fst m)) || (g <=? limit)) GradeAfterSilent.

  Definition reply_to a t position :=
    let* m := move_at book t position in require (same_act (fst m) a) OtherLabel ;; ret (snd m).

  Definition follow_silently :=
    fold_each (fun u position => let* m := move_at book u position in require (is_silent (fst m)) PathNotSilent ;;
    ret (snd m)).

  Definition check_answer (in_lockstep : bool) s t (m : act * handle) written :=
    match written, in_lockstep with
    | Move_answer reply step, _ =>
      let* t' := reply_to (fst m) t reply in check_after (if in_lockstep then 0 else 1) m t' step
    | _, true => fail NotLockstep
    | Stay_answer step, false => require (is_silent (fst m)) StayOnVisible ;; check_after 1 m t step
    | Path_answer path before reply step, false =>
      let* u := follow_silently t path in
      concludes before s u BeforeMismatch ;;
      let* t' := reply_to (fst m) u reply in check_after 1 m t' step
    end.

  Definition check_match in_lockstep s t answers :=
    let* leaf := is_leaf s in
    require (negb (in_lockstep && leaf)) VariableSide ;;
    let* ms := moves book s in for_both ms answers AnswerCount (check_answer in_lockstep s t).

  Definition check_pair p :=
    check_match (is_lockstep (written p)) (left_handle p) (right_handle p) (left_moves (written p)) ;;
    check_match (is_lockstep (written p)) (right_handle p) (left_handle p) (right_moves (written p)).

  Variables (D : handle -> term) (G : grammar) (base : list base_pair).
  Hypotheses (Hbook : lists_rules D book G) (Hfacts : all (fun _ => true_conclusions D G base) facts).

  Lemma concludes_spec step s t why : ensures D (concludes step s t why) (fun g => derives G base g (D s) (D t)).
  Proof.
    unfold concludes. by_spec cite_fact_spec; [exact Hfacts|]. intros f Hf. next.
    intros _ [<-%N.eqb_eq <-%N.eqb_eq]%andb_prop. finish. exact Hf.
  Qed.

  Lemma check_after_spec limit m t step :
    ensures D (check_after limit m t step) (fun _ => after G base limit (action_of (fst m)) (D (snd m)) (D t)).
  Proof.
    unfold check_after. by_spec concludes_spec. intros g Hg. next. intros _ Hlimit. exists g. split; [assumption|].
    intros Hsilent%is_silent_spec. rewrite Hsilent in Hlimit. apply Nat.leb_le, Hlimit.
  Qed.

  Lemma reply_to_spec a t position : ensures D (reply_to a t position) (fun t' => move G (D t) (action_of a) (D t')).
  Proof. unfold reply_to. next. intros m Hm. next. intros _ <-%same_act_spec. finish. exact Hm. Qed.

  Lemma follow_silently_spec t path : ensures D (follow_silently t path) (fun u => silently (move G) (D t) (D u)).
  Proof.
    apply fold_each_spec; [|constructor]. intros u position _ Hu. next. intros m Hm. next.
    intros _ Hsilent%is_silent_spec.
    finish. unfold is_move in Hm. rewrite Hsilent in Hm. eauto using silently_trans.
  Qed.

  Local Hint Resolve concludes_spec check_after_spec reply_to_spec follow_silently_spec : checker.

  Lemma check_match_spec in_lockstep s t answers :
    ensures D (check_match in_lockstep s t answers) (fun _ => Match G base in_lockstep (D s) (D t)).
  Proof.
    unfold check_match. next. intros leaf Hleaf. next. intros _ Hside. next. intros ms [_ Hms].
    by_spec (for_both_spec D (fun m => answer G base (D s) (action_of (fst m)) (D (snd m)) (D t) in_lockstep)).
    - intros m [] _; destruct in_lockstep; cbn [check_answer]; try finish;
        repeat first [eapply ensures_weaken; [apply check_after_spec | cbv beta; intros] | next; intros].
      + apply Stay; [apply is_silent_spec|]; assumption.
      + eapply Move; eassumption.
      + eapply Move; eassumption.
      + eapply Path; eassumption.
    - intros _ Hall. split; [intros ->; auto|]. intros l s' (b & k & Hm & -> & ->)%Hms. exact (Hall _ Hm).
  Qed.
End Match.

Definition check_tableau names book tops written_terms (proof : tableau) s t :=
  let names := with_auxiliary names (auxiliary_heads proof) in
  let* terms := load_terms names Variable_leaves written_terms in
  let* auxiliary := load_auxiliary names terms (auxiliary_heads proof) in
  let book := extend_book book auxiliary in
  let* marks := find_marks tops auxiliary in
  let* pairs :=
    map_each (fun p => let* s := cite terms (pair_left p) in let* t := cite terms (pair_right p) in
      ret (Build_loaded_pair s t p))
      (base_pairs proof) in
  let* facts := tabulate (check_step names book marks terms (array_of pairs)) (steps proof) in
  for_each pairs (check_pair book facts) ;;
  concludes facts (conclusion proof) s t OtherClaim ;; ret tt.

Theorem check_tableau_spec D G names book tops written_terms proof s t :
  lists_rules D book G -> marks_suffice G tops -> self_contained G in_statement ->
  closed_over in_statement (D s) -> closed_over in_statement (D t) ->
  ensures D (check_tableau names book tops written_terms proof s t) (fun _ => bisimilar (move G) (D s) (D t)).
Proof.
  intros Hbook Htops HG Hs Ht. unfold check_tableau. cbv zeta. skip.
  eapply ensures_bind; [apply ensures_nothing | intros auxiliary _]. apply (extend_book_spec _ _ _ auxiliary) in Hbook.
  by_spec find_marks_spec; [exact Htops|]. intros marks Hmarks.
  eapply ensures_bind; [apply ensures_nothing | intros pairs _].
  set (H := extend G (auxiliary_rules D auxiliary)) in *. set (base := map (pair_terms D) pairs).
  by_spec (tabulate_spec D (true_conclusions D H base)).
  { intros facts step. apply check_step_spec; try assumption. intros i p. rewrite get_array. intros ?%nth_error_In.
    apply in_map. assumption. }
  intros facts Hfacts.
  by_spec (for_each_spec D (fun p => Match H base (is_lockstep (written p)) (D (left_handle p)) (D (right_handle p)) /\
                                     Match H base (is_lockstep (written p)) (D (right_handle p)) (D (left_handle p)))).
  { intros p _. unfold check_pair. do 2 (by_spec check_match_spec; [eassumption..|]; intros). auto. }
  intros _ Hmatched. by_spec concludes_spec; [eassumption|]. intros g Hderived. finish.
  apply auxiliary_conservative with (auxiliary_rules D auxiliary); [assumption..|].
  rewrite <- (substitute_identity (D s)), <- (substitute_identity (D t)). eapply tableau_sound; [|exact Hderived].
  intros ? (p & <- & ?)%in_map_iff. apply Hmatched. assumption.
Qed.
