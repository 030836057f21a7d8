(** Refutation: no instance of a refuted pair is bisimilar.

    A pattern is a term in which each variable stands for [any], whatever its number. *)

From Soundness Require Import Terms Signatures.

Notation any := (Var 0).

Inductive covers : term -> term -> Prop :=
| covers_any x t : covers (Var x) t
| covers_app f ps ts : Forall2 covers ps ts -> covers (App f ps) (App f ts).

Definition without_any := closed_over (fun _ => True).

(** Some pair of the list covers [(s, t)], either way round. *)
Definition cited (pairs : list (term * term)) s t :=
  exists p q, (In (p, q) pairs \/ In (q, p) pairs) /\ covers p s /\ covers q t.

Section Rules.
  Variable G : grammar.

  (** [reach] is the set R. A move with a label is never that of an [any]. *)
  Inductive Attack (earlier : list (term * term)) (s t : term) : Prop :=
  | attack (l : label) s' (reach : list term)
      (attacker_moves : move G s l s')
      (stay : l = Tau -> cited earlier s' t)
      (start_covered : exists u, In u reach /\ covers u t)
      (no_bare_any : forall u, In u reach -> ~ is_variable u)
      (replies : forall u u', In u reach -> move G u l u' -> cited earlier s' u')
      (drifts : forall u u', In u reach -> move G u tau u' ->
                (exists v, In v reach /\ covers v u') \/ cited earlier s u').
End Rules.

Lemma covers_arguments ps ts i : Forall2 covers ps ts -> covers (argument ps i) (argument ts i).
Proof. intros Hall. revert i. unfold argument. induction Hall; intros [|i]; simpl; auto; repeat constructor. Qed.

Lemma covers_substitute alpha beta r :
  (forall x, covers (alpha x) (beta x)) -> covers (substitute alpha r) (substitute beta r).
Proof.
  intros Hall. induction r as [|f ts IH] using term_induction; simpl; [auto|].
  constructor. induction ts; simpl in *; auto.
Qed.

Lemma covers_refl t : covers t t.
Proof. rewrite <- (substitute_identity t). apply covers_substitute. constructor. Qed.

Lemma covers_trans p : forall q t, covers p q -> covers q t -> covers p t.
Proof.
  induction p as [|f ps IH] using term_induction; [constructor|].
  inversion 1 as [|? ? qs Hpq]; subst. inversion 1 as [|? ? ts Hqt]; subst. constructor.
  clear - IH Hpq Hqt. revert ts Hqt. induction Hpq; inversion 1; subst; simpl in *; constructor; eauto.
Qed.

Lemma covers_only_itself p : forall t, without_any p -> covers p t -> p = t.
Proof.
  induction p as [|f ps IH] using term_induction; inversion 1 as [? ? _ Hps]; subst.
  inversion 1 as [|? ? ts Hall]; subst. f_equal.
  clear - IH Hps Hall. induction Hall; inversion Hps; subst; simpl in *; f_equal; auto.
Qed.

Section Soundness.
  Variable G : grammar.

  Definition apart p q := forall s t, covers p s -> covers q t -> ~ bisimilar (move G) s t.

  Lemma apart_sym p q : apart p q -> apart q p.
  Proof. intros Hpq s t Hs Ht Hst%bisimilar_sym. exact (Hpq t s Ht Hs Hst). Qed.

  Lemma move_of_pattern p s (l : label) p' : covers p s -> move G p l p' -> exists s', move G s l s' /\ covers p' s'.
  Proof.
    intros [|f ps ts Hall]; inversion 1; subst. eauto 6 using move, covers_substitute, covers_arguments.
  Qed.

  Lemma move_of_covered p s a s' :
    ~ is_variable p -> covers p s -> move G s a s' -> exists p', move G p a p' /\ covers p' s'.
  Proof.
    intros Hp Hcovers. destruct Hcovers as [|f ps ts Hall]; [destruct Hp; exact I|].
    inversion 1; subst. eauto 6 using move, covers_substitute, covers_arguments.
  Qed.

  Lemma attack_sound earlier p q : (forall p q, cited earlier p q -> apart p q) -> Attack G earlier p q -> apart p q.
  Proof.
    intros Hearlier [l p' reach Hmove Hstay (start & ? & ?) Hbare Hreplies Hdrifts] s t Hs Ht Hst.
    destruct (move_of_pattern _ _ _ _ Hs Hmove) as (s' & Hmove' & Hs').
    destruct (bisimilar_answers _ _ _ _ _ Hst Hmove') as [[[= Hl] Hnext] | (u & t' & Hpath & Hsu & Hreply & Hnext)].
    { exact (Hearlier _ _ (Hstay Hl) _ _ Hs' Ht Hnext). }
    assert (Hreached : exists v, In v reach /\ covers v t) by eauto using covers_trans.
    destruct (bisimilar_convex (move G)) as [_ Hsym Htrans Hbetween]. clear Ht.
    induction Hpath as [t | t w u Hdrift Hpath IH]; destruct Hreached as (v & Hv & Hvt).
    - destruct (move_of_covered _ _ _ _ (Hbare v Hv) Hvt Hreply) as (v' & Hv' & Ht').
      exact (Hearlier _ _ (Hreplies _ _ Hv Hv') _ _ Hs' Ht' Hnext).
    - assert (Hsw : bisimilar (move G) s w) by (apply (Htrans s t w), (Hbetween t w u); eauto).
      destruct (move_of_covered _ _ _ _ (Hbare v Hv) Hvt Hdrift) as (v' & Hv' & Hw).
      destruct (Hdrifts _ _ Hv Hv') as [(next & ? & ?) | Hrefuted].
      + eauto using covers_trans.
      + exact (Hearlier _ _ Hrefuted _ _ Hs Hw Hsw).
  Qed.

  Lemma cited_apart pairs : (forall p q, In (p, q) pairs -> apart p q) -> forall p q, cited pairs p q -> apart p q.
  Proof.
    intros Hpairs p q (a & b & Hlisted & ? & ?) s t ? ?.
    assert (Hab : apart a b) by (destruct Hlisted; auto using apart_sym).
    apply Hab; eauto using covers_trans.
  Qed.
End Soundness.
