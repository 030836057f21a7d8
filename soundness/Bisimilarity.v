(** Labelled transition systems and their bisimilarities, as the textbooks define them. *)

From Coq Require Export BinNat.

(** What a rule can carry. *)
Inductive label := Tau | Letter (a : N) | Exits (p : N).

(** What a state can do. No rule can carry [Own x], the action of the variable [x]. *)
Inductive action := Does (l : label) | Own (x : nat).
Coercion Does : label >-> action.
Notation tau := (Does Tau).

Section Definitions.
  Context {state : Type} (move : state -> action -> state -> Prop).

  Inductive silently : state -> state -> Prop :=
  | silently_refl s : silently s s
  | silently_step s t u : move s tau t -> silently t u -> silently s u.

  (** [t] answers the move [s -l-> s'] within [R]. *)
  Definition answers (R : state -> state -> Prop) s l s' t :=
    (l = tau /\ R s' t) \/
    exists u t', silently t u /\ R s u /\ move u l t' /\ R s' t'.

  (** Van Glabbeek and Weijland's branching bisimulation. *)
  Definition bisimulation (R : state -> state -> Prop) :=
    (forall s t, R s t -> R t s) /\
    (forall s t l s', R s t -> move s l s' -> answers R s l s' t).

  Definition bisimilar s t := exists R, bisimulation R /\ R s t.

  Definition strong_bisimulation (R : state -> state -> Prop) :=
    (forall s t, R s t -> R t s) /\
    (forall s t l s', R s t -> move s l s' -> exists t', move t l t' /\ R s' t').

  Definition strongly_bisimilar s t := exists R, strong_bisimulation R /\ R s t.

  Lemma silently_trans s t u : silently s t -> silently t u -> silently s u.
  Proof. induction 1; eauto using silently_step. Qed.

  Lemma bisimilar_sym s t : bisimilar s t -> bisimilar t s.
  Proof. intros (R & HR & Hst). exists R. split; [|apply HR]; assumption. Qed.

  Lemma bisimilar_answers s t l s' : bisimilar s t -> move s l s' -> answers bisimilar s l s' t.
  Proof.
    intros (R & HR & Hst) Hmove. unfold answers, bisimilar.
    destruct (proj2 HR _ _ _ _ Hst Hmove) as [[? ?] | (u & t' & ? & ? & ? & ?)].
    - left. eauto.
    - right. exists u, t'. eauto 8.
  Qed.

  Lemma strong_implies_branching s t : strongly_bisimilar s t -> bisimilar s t.
  Proof.
    intros (R & [Hsym Hmatch] & Hst). exists R. repeat split; auto.
    intros a b l a' Hab Hmove. destruct (Hmatch _ _ _ _ Hab Hmove) as (b' & ? & ?).
    right. exists b, b'. auto using silently_refl.
  Qed.

  (** Why one calculus serves for `relation strong`, where no label is silent. *)
  Theorem without_silent_moves :
    (forall s t, ~ move s tau t) -> forall s t, bisimilar s t <-> strongly_bisimilar s t.
  Proof.
    intros Hloud s t. split; [|apply strong_implies_branching].
    intros Hst. exists bisimilar. repeat split; auto using bisimilar_sym.
    intros a b l a' Hab Hmove.
    destruct (bisimilar_answers _ _ _ _ Hab Hmove) as [[-> _] | (u & b' & [|? ? ? Hsilent] & ? & ? & ?)].
    - destruct (Hloud _ _ Hmove).
    - eauto.
    - destruct (Hloud _ _ Hsilent).
  Qed.
End Definitions.

#[export] Hint Constructors silently : core.
