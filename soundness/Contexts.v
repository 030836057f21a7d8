(** How signatures pass through contexts, with and without a bound on the length of paths. *)

From Soundness Require Import Terms Signatures.

Definition congruence (E : term -> term -> Prop) :=
  forall alpha beta r, (forall x, E (alpha x) (beta x)) -> E (substitute alpha r) (substitute beta r).

Section Contexts.
  Variables (G : grammar) (E : term -> term -> Prop).
  Hypotheses (Hconvex : convex (move G) E) (Hcongruence : congruence E).
  Let E_sym := convex_sym _ _ Hconvex.
  Let E_trans := convex_trans _ _ Hconvex.

  (** What [s] can do in [n] moves [t] can do too, and as fast if the grade [g] is 0. *)
  Definition follows (g n : nat) s t :=
    forall k l x, k <= n -> can (move G) E k s l x ->
    exists m, (g = 0 -> m <= k) /\ can (move G) E m t l x.

  Lemma follows_refl g n s : follows g n s s.
  Proof. intros k l x _ ?. eauto. Qed.

  Lemma follows_zero g s t : E s t -> follows g 0 s t.
  Proof. intros ? k l x ? Hcan. destruct Hcan; try lia. exists 0. eauto with arith. Qed.

  Lemma follows_weaken g h n m s t : follows g n s t -> g <= h -> m <= n -> follows h m s t.
  Proof.
    intros Hst ? ? k l x ? Hcan. destruct (Hst k l x ltac:(lia) Hcan) as (j & ? & ?).
    exists j. split; [lia | assumption].
  Qed.

  Lemma follows_trans g n s t u : follows 0 n s t -> follows g n t u -> follows g n s u.
  Proof.
    intros Hst Htu k l x Hk Hcan. destruct (Hst k l x Hk Hcan) as (j & ? & Hj).
    apply (Htu k l x Hk), (can_more _ _ _ _ _ _ Hj). auto.
  Qed.

  Lemma follows_included n s t u : follows 1 n s t -> included (move G) E t u -> follows 1 n s u.
  Proof.
    intros Hst Htu k l x Hk Hcan. destruct (Hst k l x Hk Hcan) as (j & _ & ?).
    destruct (Htu l x) as [m ?]; [exists j; assumption|]. exists m. split; [lia | assumption].
  Qed.

  Lemma included_follows n s t : included (move G) E s t -> follows 1 n s t.
  Proof. apply follows_included, follows_refl. Qed.

  Lemma follows_always g s t : (forall n, follows g n s t) -> included (move G) E s t.
  Proof. intros Hst l x [n Hcan]. destruct (Hst n n l x (le_n n) Hcan) as (m & _ & ?). exists m. assumption. Qed.

  (** Answering move for move gains one step. *)
  Lemma follows_move_for_move g n s t :
    E s t ->
    (forall l s', move G s l s' -> exists t', move G t l t' /\ E s' t' /\ (l = tau -> follows g n s' t')) ->
    follows g (S n) s t.
  Proof.
    intros Hst Hmatch k l x Hk Hcan. destruct Hcan as [| k s l s' x Hmove | k s s' l x Hmove ? Hrest].
    - exists 0. eauto with arith.
    - destruct (Hmatch _ _ Hmove) as (t' & ? & ? & _). exists (S k). split; [auto | eapply can_move; eauto].
    - destruct (Hmatch _ _ Hmove) as (t' & ? & ? & Hnext).
      destruct (Hnext eq_refl k l x ltac:(lia) Hrest) as (m & ? & ?).
      exists (S m). split; [lia|]. apply can_inert with t'; eauto.
  Qed.

  Section Instances.
    Variables alpha beta : nat -> term.
    Hypothesis Hrelated : forall x, E (alpha x) (beta x).

    Lemma follows_first_move g n r :
      ~ is_variable r ->
      (forall r', move G r tau r' -> follows g n (substitute alpha r') (substitute beta r')) ->
      follows g (S n) (substitute alpha r) (substitute beta r).
    Proof.
      intros Hr Hnext. apply follows_move_for_move; [auto|].
      intros a u (l & r' & -> & ? & ->)%move_of_instance; [|assumption].
      exists (substitute beta r'). repeat split; auto using move_substitute. intros [= ->]. auto.
    Qed.

    (** Only the variables at silent positions matter. *)
    Lemma follows_context g n : forall r,
      (forall x, exposed G r x -> follows g n (alpha x) (beta x)) ->
      follows g n (substitute alpha r) (substitute beta r).
    Proof.
      induction n as [|n IH]; intros r Hexposed; [auto using follows_zero|].
      destruct r as [x | f ts]; [apply Hexposed; constructor|].
      apply follows_first_move; [auto|]. intros r' ?. apply IH. intros x ?.
      apply follows_weaken with g (S n); eauto using exposed_before_move.
    Qed.

    Lemma included_context r :
      (forall x, exposed G r x -> included (move G) E (alpha x) (beta x)) ->
      included (move G) E (substitute alpha r) (substitute beta r).
    Proof. intros. apply follows_always with 1. auto using follows_context, included_follows. Qed.
  End Instances.

  Lemma refine_congruence : congruence (refine (move G) E).
  Proof.
    intros alpha beta r Hrelated.
    repeat split; [apply Hcongruence | apply included_context..]; intros; apply Hrelated || apply E_sym, Hrelated.
  Qed.

  Lemma follows_arguments g n f A B :
    E (App f A) (App f B) -> (forall i, E (argument A i) (argument B i)) ->
    (forall i, silent_position G f i -> follows g n (argument A i) (argument B i)) ->
    follows g (S n) (App f A) (App f B).
  Proof.
    intros ? ? Hsilent. apply follows_move_for_move; [assumption|].
    intros a u (l & r & ? & -> & ->)%move_of_app. exists (substitute (argument B) r).
    repeat split; auto using move. intros [= ->]. apply follows_context; [assumption|].
    intros i ?. apply Hsilent. exists r. auto.
  Qed.
End Contexts.

Lemma congruence_arguments E f A B :
  congruence E -> length A = length B -> (forall i, E (argument A i) (argument B i)) -> E (App f A) (App f B).
Proof.
  intros HE Hlength Harguments.
  assert (Hgeneric : forall ts, App f ts = substitute (argument ts) (App f (map Var (seq 0 (length ts))))).
  { intros ts. simpl. f_equal. induction ts as [|t ts IH]; [reflexivity|].
    simpl. rewrite <- seq_shift, !map_map in *. f_equal. exact IH. }
  rewrite (Hgeneric A), (Hgeneric B), Hlength. auto.
Qed.
