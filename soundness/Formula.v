(** Formula: bisimilar terms satisfy the same modalities.

    A certificate shares its subformulas; here a formula is a tree, and a list of literals a conjunction. *)

From Soundness Require Import Terms.

Inductive formula :=
| Truth
| Not (f : formula)
| And (f g : formula)
| Modality (before : formula) (l : label) (after : formula).

Section Meaning.
  Variable G : grammar.

  Fixpoint holds f s : Prop :=
    match f with
    | Truth => True
    | Not f => ~ holds f s
    | And f g => holds f s /\ holds g s
    | Modality before l after =>
      exists u u', silently (move G) s u /\ holds before u /\ (move G u l u' \/ l = Tau /\ u' = u) /\ holds after u'
    end.

  Definition Formula s t := exists f, holds f s /\ ~ holds f t.

  Lemma silent_path_answered s u :
    silently (move G) s u -> forall t, bisimilar (move G) s t -> exists v, silently (move G) t v /\
      bisimilar (move G) u v.
  Proof.
    induction 1 as [|s s' u Hmove _ IH]; intros t Hst; [eauto|].
    destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[_ ?] | (w & t' & ? & _ & ? & Hafter)]; [auto|].
    destruct (IH _ Hafter) as (v & ? & ?). exists v. eauto using silently_trans.
  Qed.

  Lemma holds_of_bisimilar f : forall s t, bisimilar (move G) s t -> holds f s -> holds f t.
  Proof.
    induction f as [|f IH|f IHf g IHg|before IHbefore l after IHafter]; simpl; intros s t Hst.
    - trivial.
    - intros Hs Ht. eauto using bisimilar_sym.
    - intros [? ?]. eauto.
    - intros (u & u' & Hpath & ? & Hlast & ?). destruct (silent_path_answered _ _ Hpath _ Hst) as (v & ? & Huv).
      destruct Hlast as [Hmove | [-> ->]]; [|exists v, v; repeat split; eauto].
      destruct (bisimilar_answers _ _ _ _ _ Huv Hmove) as [[[= ->] ?] | (w & v' & ? & ? & ? & ?)].
      + exists v, v. repeat split; eauto.
      + exists w, v'. repeat split; eauto using silently_trans.
  Qed.

  Theorem formula_sound s t : Formula s t \/ Formula t s -> ~ bisimilar (move G) s t.
  Proof. intros [(f & ? & ?) | (f & ? & ?)] Hst; eauto using holds_of_bisimilar, bisimilar_sym. Qed.
End Meaning.
