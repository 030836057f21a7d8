(** Maps between transition systems that keep the moves exactly keep bisimilarity both ways. *)

From Soundness Require Import Bisimilarity Signatures.

Section Morphisms.
  Context {A B : Type} (source : A -> action -> A -> Prop) (target : B -> action -> B -> Prop).
  Variables (domain : A -> Prop) (h : A -> B).

  Record morphism : Prop := {
    forth : forall s l s', domain s -> source s l s' -> domain s' /\ target (h s) l (h s');
    back : forall s l u, domain s -> target (h s) l u -> exists s', source s l s' /\ u = h s' }.

  Hypothesis Hh : morphism.

  Lemma silently_forth s t : silently source s t -> domain s -> domain t /\ silently target (h s) (h t).
  Proof.
    induction 1 as [|s r t Hmove _ IH]; intros Hs; [auto|].
    destruct (forth Hh _ _ _ Hs Hmove) as [Hr ?]. destruct (IH Hr). eauto.
  Qed.

  Lemma silently_back u v :
    silently target u v -> forall s, domain s -> u = h s ->
    exists t, domain t /\ silently source s t /\ v = h t.
  Proof.
    induction 1 as [u | u w v Hmove _ IH]; intros s Hs ->; [eauto|].
    destruct (back Hh _ _ _ Hs Hmove) as (r & Hr & ->).
    destruct (IH r (proj1 (forth Hh _ _ _ Hs Hr)) eq_refl) as (t & ? & ? & ?). eauto 6.
  Qed.

  Lemma morphism_preserves s t :
    domain s -> domain t -> bisimilar source s t -> bisimilar target (h s) (h t).
  Proof.
    intros. exists (fun u v => exists s t, u = h s /\ v = h t /\ domain s /\ domain t /\ bisimilar source s t).
    split; [split|eauto 8].
    - intros u v (a & b & ? & ? & ? & ? & ?). exists b, a. auto 6 using bisimilar_sym.
    - intros u v l u' (a & b & -> & -> & Ha & Hb & Hab) Hmove.
      destruct (back Hh _ _ _ Ha Hmove) as (a' & Ha' & ->). destruct (forth Hh _ _ _ Ha Ha').
      destruct (bisimilar_answers _ _ _ _ _ Hab Ha') as [[? ?] | (c & b' & Hpath & ? & Hb' & ?)].
      + left. eauto 9.
      + destruct (silently_forth _ _ Hpath Hb) as [Hc ?]. destruct (forth Hh _ _ _ Hc Hb').
        right. exists (h c), (h b'). repeat split; eauto 8.
  Qed.

  Lemma morphism_reflects s t :
    domain s -> domain t -> bisimilar target (h s) (h t) -> bisimilar source s t.
  Proof.
    intros. exists (fun s t => domain s /\ domain t /\ bisimilar target (h s) (h t)).
    split; [split|auto].
    - intros a b (? & ? & ?). auto using bisimilar_sym.
    - intros a b l a' (Ha & Hb & Hab) Hmove. destruct (forth Hh _ _ _ Ha Hmove) as [? Himage].
      destruct (bisimilar_answers _ _ _ _ _ Hab Himage) as [[? ?] | (u & v & Hpath & ? & Hv & ?)].
      + left. auto.
      + destruct (silently_back _ _ Hpath b Hb eq_refl) as (c & Hc & ? & ->).
        destruct (back Hh _ _ _ Hc Hv) as (b' & Hb' & ->). destruct (forth Hh _ _ _ Hc Hb').
        right. exists c, b'. auto 8.
  Qed.

  Theorem morphism_bisimilar s t :
    domain s -> domain t -> bisimilar source s t <-> bisimilar target (h s) (h t).
  Proof. split; auto using morphism_preserves, morphism_reflects. Qed.
End Morphisms.

Section SideBySide.
  Context {A B : Type} (source : A -> action -> A -> Prop) (target : B -> action -> B -> Prop).

  (** The disjoint union, in which states of two systems can be compared. *)
  Inductive side_by_side : A + B -> action -> A + B -> Prop :=
  | in_source s l s' : source s l s' -> side_by_side (inl s) l (inl s')
  | in_target t l t' : target t l t' -> side_by_side (inr t) l (inr t').

  Local Hint Constructors side_by_side : core.

  Theorem bisimilar_to_image h :
    morphism source target (fun _ => True) h ->
    forall s, strongly_bisimilar side_by_side (inl s) (inr (h s)).
  Proof.
    intros Hh s.
    exists (fun u v => exists s, (u = inl s /\ v = inr (h s)) \/ (u = inr (h s) /\ v = inl s)).
    split; [split|eauto].
    - intros u v [a [[? ?] | [? ?]]]; eauto.
    - intros u v l u' [a [[-> ->] | [-> ->]]] Hmove; inversion Hmove as [? ? a' Ha | ? ? ? Ha]; subst.
      + destruct (forth _ _ _ _ Hh _ _ _ I Ha). eauto 7.
      + destruct (back _ _ _ _ Hh _ _ _ I Ha) as (a' & ? & ->). eauto 7.
  Qed.
End SideBySide.
