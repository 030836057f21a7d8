(** Runs of an instance, cut and pasted at a variable; and what the guards say of runs. *)

From Soundness Require Export Inclusion.

Section Runs.
  Variable G : grammar.

  Lemma run_ends t w e m : runs G t w e m -> ending e.
  Proof. induction 1; assumption. Qed.

  Lemma run_of_variable x w e m : runs G (Var x) w e m -> w = [] /\ e = Own x /\ m = 0.
  Proof. inversion 1 as [? ? ? Hmove | ? ? ? ? ? Hmove | ? ? ? ? ? ? Hmove]; inversion Hmove; subst; auto. Qed.

  (** A run of an instance stays inside the term, or goes on in the value of one variable. *)
  Lemma cut_run sigma s w e m :
    runs G (substitute sigma s) w e m ->
    (exists p, e = Exits p /\ runs G s w e m) \/
    exists x u v m1 m2, w = u ++ v /\ m = m1 + m2 /\ runs G s u (Own x) m1 /\ runs G (sigma x) v e m2.
  Proof.
    assert (Hvariable : forall x, runs G (Var x) [] (Own x) 0) by (econstructor; constructor).
    remember (substitute sigma s) as t eqn:Ht. intros Hrun. revert s Ht.
    induction Hrun as [t e t' Hmove He | t t' w e m Hmove Hrun IH | t a t' w e m Hmove Hrun IH];
      intros [x | f ts] ->.
    1, 3, 5: right; eexists x, [], _, 0, _; simpl in *; repeat split; eauto using runs.
    all: apply move_of_instance in Hmove as (l & s' & Hl & Hmove & Ht'); [|easy].
    - subst e. left. destruct l as [| |p]; [easy..|]. eauto using runs.
    - injection Hl as <-. destruct (IH _ Ht') as [(p & ? & ?) | (x & u & v & m1 & m2 & -> & -> & ? & ?)].
      + eauto using runs.
      + right. exists x, u, v, (S m1), m2. eauto using runs.
    - injection Hl as <-. destruct (IH _ Ht') as [(p & ? & ?) | (x & u & v & m1 & m2 & -> & -> & ? & ?)].
      + eauto using runs.
      + right. exists x, (a :: u), v, m1, m2. eauto using runs.
  Qed.

  Lemma paste_runs sigma s u x m1 v e m2 :
    runs G s u (Own x) m1 -> runs G (sigma x) v e m2 -> runs G (substitute sigma s) (u ++ v) e (m1 + m2).
  Proof.
    remember (Own x) as own. induction 1 as [? ? ? Hmove | |]; subst; simpl; eauto using runs, move_substitute.
    inversion Hmove; subst. auto.
  Qed.

  Lemma exit_in_instance sigma s w p m : runs G s w (Exits p) m -> runs G (substitute sigma s) w (Exits p) m.
  Proof. remember (Does (Exits p)) as e. induction 1; subst; eauto using runs, move_substitute. Qed.

  Variable H : guards.
  Hypothesis Hguards : valid_guards G H.

  Lemma nil_has_no_run w e m : ~ runs G nil_term w e m.
  Proof.
    assert (Hstuck : forall a u, ~ move G nil_term a u).
    { intros a u (l & r & Hrule & _)%move_of_app. rewrite (nil_is_stuck _ _ Hguards) in Hrule. assumption. }
    inversion 1; eapply Hstuck; eassumption.
  Qed.

  Lemma returning_instance sigma r :
    (forall x, returning H (sigma x)) -> returning H r -> returning H (substitute sigma r).
  Proof.
    intros Hsigma. induction r as [|f ts IH] using term_induction; inversion 1; subst; simpl; [auto|].
    constructor; [assumption|]. unfold returning in IH. rewrite Forall_map, Forall_forall in *. auto.
  Qed.

  Lemma returning_move t (l : label) u : returning H t -> move G t l u -> ~ ending l /\ returning H u.
  Proof.
    intros [x | f ts Hf Hts]; [inversion 1|]. intros (? & r & Hrule & [= <-] & ->)%move_of_app.
    destruct (returning_rules _ _ Hguards _ _ _ Hf Hrule). split; [assumption|].
    apply returning_instance; [|assumption]. intros i.
    apply argument_cases; [constructor; [apply Hguards | constructor] | apply Forall_forall, Hts].
  Qed.

  Theorem returning_never_exits t w p m : returning H t -> ~ runs G t w (Exits p) m.
  Proof.
    intros Ht Hrun. remember (Does (Exits p)) as e.
    induction Hrun as [? ? ? Hmove | ? ? ? ? ? Hmove | ? ? ? ? ? ? Hmove]; subst;
      destruct (returning_move _ _ _ Ht Hmove); auto.
  Qed.

  Theorem reading_has_a_letter m : forall t e, reading H t -> ~ runs G t [] e m.
  Proof.
    induction m as [m IH] using lt_wf_ind. intros t e Ht Hrun.
    inversion Hrun as [? ? u Hmove He | ? u ? ? n Hmove Hrest |]; subst; destruct Ht as [f ts Hf | f ts Hf Hts];
      apply move_of_app in Hmove as (l & r & Hrule & Hl & ->).
    - subst e. destruct (reading_rules _ _ Hguards _ _ _ Hf Hrule). auto.
    - subst e. destruct (returning_rules _ _ Hguards _ _ _ Hf Hrule). auto.
    - injection Hl as <-. destruct (reading_rules _ _ Hguards _ _ _ Hf Hrule) as [_ Hr].
      apply cut_run in Hrest as [(p & _ & Hrest) | (x & u & v & m1 & m2 & [-> _]%eq_sym%app_eq_nil & -> & Hrest & _)];
        revert Hrest; apply IH; auto; lia.
    - destruct (returning_rules _ _ Hguards _ _ _ Hf Hrule) as [_ Hr].
      apply cut_run in Hrest as [(p & -> & Hrest) | (x & u & v & m1 & m2 & [_ ->]%eq_sym%app_eq_nil & -> & _ & Hrest)].
      + exact (returning_never_exits _ _ _ _ Hr Hrest).
      + revert Hrest. apply argument_cases; [apply nil_has_no_run|]. intros t Ht. apply IH; auto; lia.
  Qed.

  Corollary reading_length t w e m : reading H t -> runs G t w e m -> 0 < length w.
  Proof. destruct w; simpl; [|lia]. intros Ht []%(reading_has_a_letter _ _ _ Ht). Qed.
End Runs.
