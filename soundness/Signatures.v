(** Signatures with respect to an equivalence, and the refinement that compares them. As a first
    use, branching bisimilarity is an equivalence with the stuttering property. *)

From Coq Require Import Lia.
From Soundness Require Import Bisimilarity.

Section Signatures.
  Context {state : Type} (move : state -> action -> state -> Prop).
  Implicit Type E : state -> state -> Prop.

  (** An equivalence whose classes hold every silent path between two of their members. *)
  Record convex E : Prop := {
    convex_refl : forall s, E s s;
    convex_sym : forall s t, E s t -> E t s;
    convex_trans : forall s t u, E s t -> E t u -> E s u;
    convex_between : forall s t u, silently move s t -> silently move t u -> E s u -> E s t }.

  (** [can E n s l x]: in at most [n] moves, all but the last silent and inside its class, [s]
      does [l] into the class of [x]. Staying put counts as a silent way into its own class. *)
  Inductive can E : nat -> state -> action -> state -> Prop :=
  | can_stay n s x : E s x -> can E n s tau x
  | can_move n s l s' x : move s l s' -> E s' x -> can E (S n) s l x
  | can_inert n s s' l x : move s tau s' -> E s s' -> can E n s' l x -> can E (S n) s l x.

  Definition signature E s l x := exists n, can E n s l x.
  Definition included E s t := forall l x, signature E s l x -> signature E t l x.
  Definition refine E s t := E s t /\ included E s t /\ included E t s.

  Lemma can_more E n s l x : can E n s l x -> forall m, n <= m -> can E m s l x.
  Proof. induction 1; intros [|m] ?; try lia; eauto using can with arith. Qed.

  Lemma included_trans E s t u : included E s t -> included E t u -> included E s u.
  Proof. unfold included. auto. Qed.

  Section Convex.
    Variable E : state -> state -> Prop.
    Hypothesis HE : convex E.
    Let E_refl := convex_refl E HE.
    Let E_sym := convex_sym E HE.
    Let E_trans := convex_trans E HE.

    Lemma included_silently s t : silently move s t -> E s t -> included E t s.
    Proof.
      induction 1 as [|s s' t Hmove Hpath IH]; intros Hst l x Hsig; [assumption|].
      assert (E s s') by (apply (convex_between E HE s s' t); eauto).
      destruct (IH ltac:(eauto) l x Hsig) as [n ?]. exists (S n). eauto using can.
    Qed.

    Lemma signature_of_answer s l s' t x :
      E s t -> answers move E s l s' t -> E s' x -> signature E t l x.
    Proof.
      intros Hst [[-> ?] | (u & t' & Hpath & ? & ? & ?)] ?.
      - exists 0. eauto using can.
      - apply (included_silently t u Hpath); [eauto|]. exists 1. eapply can_move; eauto.
    Qed.

    (** An answer to an inert move ends in a state whose signature the answering state has too. *)
    Lemma inert_answer (R : state -> state -> Prop) s s' t :
      (forall t', R s' t' -> E s' t') -> E s t -> E s s' ->
      R s' t \/ (exists u t', silently move t u /\ move u tau t' /\ R s' t') ->
      exists t', R s' t' /\ included E t' t.
    Proof.
      intros HR Hst Hinert [? | (u & t' & ? & ? & ?)].
      - exists t. unfold included. auto.
      - exists t'. split; [assumption|]. apply included_silently; [|eauto].
        eapply silently_trans; eauto.
    Qed.

    Lemma answer_of_can n t l x : can E n t l x -> forall s, E s t -> answers move E s l x t.
    Proof.
      induction 1 as [| n t l t' x | n t t' l x ? ? _ IH]; intros r Hr.
      - left. auto.
      - right. exists t, t'. auto using silently_refl.
      - destruct (IH r ltac:(eauto)) as [[? ?] | (u & u' & ? & ? & ? & ?)].
        + left. eauto.
        + right. exists u, u'. eauto.
    Qed.

    Lemma refine_convex : convex (refine E).
    Proof.
      split.
      - unfold refine, included. auto.
      - intros s t (? & ? & ?). unfold refine. auto.
      - intros s t u (? & ? & ?) (? & ? & ?). repeat split; eauto using included_trans.
      - intros s t u Hst Htu (Hsu & ? & _).
        assert (E s t) by (eapply convex_between; eassumption).
        repeat split; [assumption | | auto using included_silently].
        apply included_trans with u; [assumption|]. apply included_silently; eauto.
    Qed.

    Lemma stable_is_bisimulation : (forall s t, E s t -> refine E s t) -> bisimulation move E.
    Proof.
      intros Hstable. split; [assumption|]. intros s t l s' Hst Hmove.
      destruct (Hstable s t Hst) as (_ & Hincl & _).
      destruct (Hincl l s') as [n ?]; [exists 1; eauto using can|]. eauto using answer_of_can.
    Qed.
  End Convex.

  (** The least convex equivalence with the property [P], if intersections keep [P]. *)
  Definition least (P : (state -> state -> Prop) -> Prop) s t := forall E, convex E -> P E -> E s t.

  Lemma least_convex P : convex (least P).
  Proof.
    split; unfold least.
    - intros s E HE _. apply HE.
    - intros s t Hst E HE ?. apply (convex_sym E HE), Hst; assumption.
    - intros s t u Hst Htu E HE ?. apply (convex_trans E HE s t u); [apply Hst | apply Htu]; assumption.
    - intros s t u ? ? Hsu E HE ?. apply (convex_between E HE s t u); [..|apply Hsu]; assumption.
  Qed.

  (** The proof principle behind the calculus of equivalence. *)
  Theorem least_is_bisimilar P :
    P (refine (least P)) -> forall s t, least P s t -> bisimilar move s t.
  Proof.
    intros HP s t Hst. exists (least P). split; [|assumption].
    apply stable_is_bisimulation; [apply least_convex|].
    intros a b Hab. apply Hab; auto using refine_convex, least_convex.
  Qed.

  Lemma bisimilar_included E :
    convex E -> (forall s t, bisimilar move s t -> E s t) ->
    forall s t, bisimilar move s t -> included E s t.
  Proof.
    intros HE Hsub s t Hst l x [n Hcan]. revert t Hst.
    induction Hcan as [| n s l s' x Hmove | n s s' l x Hmove ? _ IH]; intros t Hst.
    - exists 0. apply can_stay. destruct HE. eauto.
    - apply (signature_of_answer E HE s l s'); auto.
      destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[? ?] | (u & t' & ? & ? & ? & ?)].
      + left. auto.
      + right. exists u, t'. auto.
    - destruct (inert_answer E HE (bisimilar move) s s' t) as (t' & ? & ?); auto.
      destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[? ?] | (u & t' & ? & ? & ? & ?)]; eauto 6.
  Qed.

  Theorem bisimilar_convex : convex (bisimilar move).
  Proof.
    set (P := fun E => forall s t, bisimilar move s t -> E s t).
    assert (Hinto : P (least P)) by (intros s t ? E _ HP; auto).
    assert (Hback : forall s t, least P s t -> bisimilar move s t).
    { apply least_is_bisimilar. intros s t Hst.
      repeat split; auto using bisimilar_included, least_convex, bisimilar_sym. }
    destruct (least_convex P) as [Hrefl _ Htrans Hbetween]. split.
    - auto.
    - apply bisimilar_sym.
    - intros s t u ? ?. apply Hback, (Htrans s t u); auto.
    - intros s t u ? ? ?. apply Hback, (Hbetween s t u); auto.
  Qed.

  (** A silent path of one state is matched by a silent path of the other. *)
  Lemma bisimilar_silently s s' :
    silently move s s' -> forall t, bisimilar move s t ->
    exists t', silently move t t' /\ bisimilar move s' t'.
  Proof.
    induction 1 as [|s r s' Hmove _ IH]; intros t Hst; [eauto|].
    destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[_ ?] | (u & v & ? & _ & ? & Hrv)]; [auto|].
    destruct (IH v Hrv) as (t' & ? & ?). eauto 6 using silently_trans, silently_step.
  Qed.
End Signatures.

#[export] Hint Constructors can : core.
