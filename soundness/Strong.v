(** Under `relation strong` the silent label is one more letter, and the same calculi serve. *)

From Soundness Require Import Pushdown.

Definition loud_label l := match l with Tau => Letter 0 | Letter a => Letter (N.succ a) | Exits p => Exits p end.
Definition loud_action a := match a with Does l => Does (loud_label l) | Own x => Own x end.

Definition loud (M : pda) : pda :=
  {| rules p X := map (fun rule => (loud_label (fst rule), snd rule)) (rules M p X); alias := alias M |}.

Lemma loud_injective a b : loud_action a = loud_action b -> a = b.
Proof. destruct a as [[]|], b as [[]|]; simpl; try congruence; intros [=]; do 2 f_equal; lia. Qed.

Lemma loud_step M bottom c a d : step M bottom c a d -> step (loud M) bottom c (loud_action a) d.
Proof.
  induction 1 as [p X l q alpha | |]; [|eapply step_alias; eassumption | apply step_exit; assumption].
  apply step_rule; [assumption|]. apply in_map_iff. exists (l, (q, alpha)). auto.
Qed.

Lemma step_of_loud M bottom c a d : step (loud M) bottom c a d -> exists b, a = loud_action b /\ step M bottom c b d.
Proof.
  induction 1 as [? ? ? ? ? ? ? Hrule | ? ? ? ? ? ? ? ? _ (b & ? & ?) | p e].
  - apply in_map_iff in Hrule as ([k ?] & [= <- ->] & ?). exists k. auto using step_rule.
  - eauto using step_alias.
  - exists (Exits e). auto using step_exit.
Qed.

Theorem strong_is_loud_branching M bottom c d :
  strongly_bisimilar (step M bottom) c d <-> bisimilar (step (loud M) bottom) c d.
Proof.
  rewrite without_silent_moves by (intros ? ? ([[]|] & [=] & _)%step_of_loud).
  split; intros (R & [Hsym Hmatch] & Hcd); exists R; repeat split; auto; intros s t a s' Hst Hmove.
  - apply step_of_loud in Hmove as (b & -> & Hmove).
    destruct (Hmatch _ _ _ _ Hst Hmove) as (t' & ? & ?). eauto using loud_step.
  - destruct (Hmatch _ _ _ _ Hst (loud_step _ _ _ _ _ Hmove)) as (t' & (b & <-%loud_injective & ?)%step_of_loud & ?).
    eauto.
Qed.
