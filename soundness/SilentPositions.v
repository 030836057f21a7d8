(** The fixpoints by which the checker finds silent positions miss none. To take a position for
    silent when it is not could only raise a grade or add an edge. *)

From Soundness Require Import Encoding.

(** Some occurrence of the variable lies below [marked] positions alone. *)
Inductive occurs (marked : head -> nat -> Prop) : term -> nat -> Prop :=
| occurs_here x : occurs marked (Var x) x
| occurs_below f ts i t x : marked f i -> nth_error ts i = Some t -> occurs marked t x -> occurs marked (App f ts) x.

(** The marks of [f] are closed under these rules. For an auxiliary head, that is the fixpoint. *)
Definition closed_marks (marked : head -> nat -> Prop) f (rules : list (label * term)) :=
  forall r i, In (Tau, r) rules -> occurs marked r i -> marked f i.

Theorem silent_positions_are_marked G marked :
  (forall f, closed_marks marked f (G f)) -> forall f i, silent_position G f i -> marked f i.
Proof.
  intros Hclosed.
  enough (forall t x, exposed G t x -> occurs marked t x) by (intros f i (r & ? & ?); eapply Hclosed; eauto).
  induction 1 as [|f ts r i x Hrule _ Hr _ Hi]; [constructor|].
  apply occurs_below with i (argument ts i); [eapply Hclosed; eassumption | | assumption].
  destruct (le_lt_dec (length ts) i); [|apply nth_error_nth'; assumption].
  rewrite argument_missing in Hi by assumption. inversion Hi as [|? ? [|]]; discriminate.
Qed.

Section Statement.
  Variables (M : prepared) (silent_exits : N -> N -> list N) (marked : head -> nat -> Prop).
  Hypothesis Hsilent : closed_exits M (eq Tau) silent_exits.
  Hypothesis Hmarked :
    forall p X i, marked (Top p X) i <-> exists q, nth_error (exits M p X) i = Some q /\ In q (silent_exits p X).

  Lemma occurs_in_stack k x : forall p alpha,
    occurs marked (stack_term M p alpha k) x ->
    exists r, leaves (exits M) p alpha r /\ leaves silent_exits p alpha r /\ occurs marked (k r) x.
  Proof.
    refine (on_stacks M _ _ _ _).
    - simpl. eauto.
    - intros p X beta Hp IH. rewrite stack_term_plain by assumption.
      inversion 1 as [|? ? i t ? Hi Ht Hx]; subst. apply Hmarked in Hi as (q & Hq & ?).
      rewrite (map_nth_error _ _ _ Hq) in Ht. injection Ht as <-. apply nth_error_In in Hq.
      destruct (IH q Hx) as (r & ? & ? & ?). exists r. simpl. repeat split; eauto.
    - intros p X q alpha beta Hp IH. rewrite (stack_term_alias _ _ _ _ _ _ _ Hp).
      intros (r & ? & ? & ?)%IH. exists r. repeat split; eauto using leaves_alias, exits_closed.
  Qed.

  (** The silent exits give the silent positions of the statement's heads. *)
  Theorem silent_exits_close_marks p X : closed_marks marked (Top p X) (statement_grammar M (Top p X)).
  Proof.
    intros r i ([l [q alpha]] & [= -> <-] & Hrule)%in_map_iff (s & ? & ? & Hi)%occurs_in_stack.
    inversion Hi; subst. apply Hmarked. exists s. split.
    - apply position_correct, (exits_closed M p X q alpha); eauto.
    - apply (Hsilent p X q alpha); eauto.
  Qed.
End Statement.
