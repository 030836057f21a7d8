(** A bisimulation carries over to a system whose states and actions have other names. *)

Section Transfer.
  Context {S A T B : Type} (one : S -> A -> S -> Prop) (other : T -> B -> T -> Prop).
  Variables (linked : S -> T -> Prop) (renamed : A -> B -> Prop).

  Hypothesis Hforth : forall s t a s', linked s t -> one s a s' -> exists b t', other t b t' /\ renamed a b /\
    linked s' t'.
  Hypothesis Hback : forall s t b t', linked s t -> other t b t' -> exists a s', one s a s' /\ renamed a b /\
    linked s' t'.
  Hypothesis Hone_name : forall a b b', renamed a b -> renamed a b' -> b = b'.

  Definition image (R : S -> S -> Prop) t u := exists s r, linked s t /\ linked r u /\ R s r.

  Lemma transfer_strong (R : S -> S -> Prop) :
    (forall c d, R c d -> R d c /\ forall a c', one c a c' -> exists d', one d a d' /\ R c' d') ->
    forall c d, image R c d -> image R d c /\ forall b c', other c b c' -> exists d', other d b d' /\ image R c' d'.
  Proof.
    unfold image. intros HR t u (s & r & Hs & Hr & [? Hmatch]%HR). split; [eauto|].
    intros b t' (a & s' & (r' & Hmove & ?)%Hmatch & Hb & ?)%(Hback _ _ _ _ Hs).
    destruct (Hforth _ _ _ _ Hr Hmove) as (b' & u' & ? & <-%(Hone_name _ _ _ Hb) & ?). eauto 7.
  Qed.

  Variables (silent : A) (silent' : B) (drifts : S -> S -> Prop) (drifts' : T -> T -> Prop).
  Hypothesis Hsilent : renamed silent silent'.
  Hypothesis Hdrifts : forall s s', drifts s s' -> forall t, linked s t -> exists t', drifts' t t' /\ linked s' t'.

  Lemma transfer_branching (R : S -> S -> Prop) :
    (forall c d, R c d -> R d c /\ forall a c', one c a c' ->
       (a = silent /\ R c' d) \/ exists e d', drifts d e /\ R c e /\ one e a d' /\ R c' d') ->
    forall c d, image R c d -> image R d c /\ forall b c', other c b c' ->
      (b = silent' /\ image R c' d) \/ exists e d', drifts' d e /\ image R c e /\ other e b d' /\ image R c' d'.
  Proof.
    unfold image. intros HR t u (s & r & Hs & Hr & [? Hmatch]%HR). split; [eauto|].
    intros b t' (a & s' & [[-> ?] | (e & r' & Hpath & ? & Hmove & ?)]%Hmatch & Hb & ?)%(Hback _ _ _ _ Hs);
      [left; eauto 7|].
    destruct (Hdrifts _ _ Hpath _ Hr) as (v & ? & He).
    destruct (Hforth _ _ _ _ He Hmove) as (b' & u' & ? & <-%(Hone_name _ _ _ Hb) & ?). right. exists v, u'.
    repeat split; eauto.
  Qed.
End Transfer.
