(** The rounds of a refutation by Attack alone bound the length of the bisimulation game. *)

From Soundness Require Import Terms Refutation.

Section Rounds.
  Variable G : grammar.
  Implicit Type won : term -> term -> Prop.

  (** Defender goes silently through the listed terms, and then does [l]. *)
  Inductive reply (l : label) : term -> list term -> term -> Prop :=
  | reply_now t t' : move G t l t' -> reply l t [] t'
  | reply_later t u passed t' : move G t tau u -> reply l u passed t' -> reply l t (u :: passed) t'.

  (** Attacker moves from [s] and, whatever Defender does, can go on from a pair that is [won]. *)
  Definition round won s t :=
    exists (l : label) s', move G s l s' /\ (l = Tau -> won s' t) /\
      forall passed t', reply l t passed t' -> won s' t' \/ Exists (won s) passed.

  Fixpoint wins_within n s t :=
    match n with
    | 0 => False
    | S m => round (wins_within m) s t \/ round (wins_within m) t s
    end.

  Lemma round_monotone won won' s t : (forall s t, won s t -> won' s t) -> round won s t -> round won' s t.
  Proof.
    intros Hmore (l & s' & ? & ? & Hreplies). exists l, s'. repeat split; auto.
    intros passed t' [? | ?]%Hreplies; [auto|]. right. eapply Exists_impl; [apply Hmore | assumption].
  Qed.

  Lemma wins_with_more n : forall m s t, n <= m -> wins_within n s t -> wins_within m s t.
  Proof.
    induction n as [|n IH]; [easy|]. intros [|m] s t Hle; [lia|]. apply le_S_n in Hle.
    intros [Hround | Hround]; [left | right]; revert Hround; apply round_monotone; auto.
  Qed.

  Definition lost_within n p q := forall s t, covers p s -> covers q t -> wins_within n s t.

  Lemma lost_within_sym n p q : lost_within n p q -> lost_within n q p.
  Proof. intros Hpq s t Hs Ht. specialize (Hpq t s Ht Hs). destruct n; simpl in *; tauto. Qed.

  (** [pairs] are those that the attack cites, and [n] is the most rounds among them. *)
  Theorem attack_adds_one_round pairs n p q :
    (forall a b, In (a, b) pairs -> exists m, m <= n /\ lost_within m a b) ->
    Attack G pairs p q -> lost_within (S n) p q.
  Proof.
    intros Hpairs [l p' reach Hmove Hstay (start & ? & ?) Hbare Hreplies Hdrifts] s t Hs Ht.
    assert (Hcited : forall a b, cited pairs a b -> lost_within n a b).
    { intros a b (c & d & Hlisted & ? & ?) u v ? ?.
      assert (exists m, m <= n /\ lost_within m c d) as (m & ? & Hlost)
        by (destruct Hlisted as [?%Hpairs | (m & ? & ?)%Hpairs]; eauto using lost_within_sym).
      apply wins_with_more with m, Hlost; eauto using covers_trans. }
    destruct (move_of_pattern _ _ _ _ _ Hs Hmove) as (s' & ? & Hs').
    left. exists l, s'. repeat split; [assumption | intros Hl; exact (Hcited _ _ (Hstay Hl) _ _ Hs' Ht) |].
    assert (Hreached : exists v, In v reach /\ covers v t) by eauto using covers_trans. clear Ht.
    induction 1 as [t t' Hnext | t u passed t' Hnext _ IH]; destruct Hreached as (v & Hv & Hvt);
      destruct (move_of_covered _ _ _ _ _ (Hbare v Hv) Hvt Hnext) as (v' & Hv' & Hcovers).
    - left. exact (Hcited _ _ (Hreplies _ _ Hv Hv') _ _ Hs' Hcovers).
    - destruct (Hdrifts _ _ Hv Hv') as [(next & ? & ?) | Hrefuted].
      + destruct IH; eauto using covers_trans.
      + right. left. exact (Hcited _ _ Hrefuted _ _ Hs Hcovers).
  Qed.
End Rounds.
