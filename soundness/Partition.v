(** Partition: the members of one class are branching bisimilar. *)

From Soundness Require Import Terms.

Section Partition.
  Variables (G : grammar) (classes : list (list term)).

  (** [t] is listed at this position of this class. *)
  Definition seat t class position := nth_error (nth class classes []) position = Some t.
  Definition member t class := exists position, seat t class position.

  Inductive inertly class : term -> term -> Prop :=
  | inertly_refl s : inertly class s s
  | inertly_step s t u : move G s tau t -> member t class -> inertly class t u -> inertly class s u.

  (** By inert moves, [root] reaches the whole signature of its class. *)
  Definition offers_all class root :=
    forall s l s' other, member s class -> move G s l s' -> member s' other -> ~ (l = tau /\ other = class) ->
    exists u u', inertly class root u /\ move G u l u' /\ member u' other.

  Record valid_partition : Prop := {
    no_move_leaves : forall s class l s', member s class -> move G s l s' -> exists other, member s' other;
    roots_answer : forall s class position, seat s class position ->
      (exists t earlier, move G s tau t /\ seat t class earlier /\ earlier < position) \/ offers_all class s }.

  Lemma inertly_silently class s t : inertly class s t -> member s class -> silently (move G) s t /\ member t class.
  Proof. induction 1 as [|s t u ? Ht _ IH]; [auto|]. destruct (IH Ht). eauto. Qed.

  Hypothesis Hvalid : valid_partition.

  Lemma members_offer_all class position : forall t, seat t class position -> offers_all class t.
  Proof.
    induction position as [position IH] using lt_wf_ind. intros t Ht.
    destruct (roots_answer Hvalid _ _ _ Ht) as [(next & earlier & ? & Hnext & Hearlier) | ?]; [|assumption].
    intros s l s' other Hs Hmove Hs' Hleaves.
    destruct (IH _ Hearlier _ Hnext _ _ _ _ Hs Hmove Hs' Hleaves) as (u & u' & ? & ?).
    exists u, u'. split; [|assumption]. apply inertly_step with next; [|exists earlier|]; assumption.
  Qed.

  (** The checker also refuses a term that is listed twice. Soundness does not need that. *)
  Theorem partition_sound class s t : member s class -> member t class -> bisimilar (move G) s t.
  Proof.
    intros. exists (fun s t => exists class, member s class /\ member t class). split; [split|eauto].
    - intros a b (c & ? & ?). eauto.
    - intros a b l a' (c & Ha & Hb) Hmove. destruct (no_move_leaves Hvalid _ _ _ _ Ha Hmove) as [other Ha'].
      assert ((l = tau /\ other = c) \/ ~ (l = tau /\ other = c)) as [[-> ->] | Hleaves].
      { destruct l as [[]|], (Nat.eq_dec other c); intuition congruence. }
      + left. eauto.
      + pose proof Hb as [position Hseat].
        destruct (members_offer_all _ _ _ Hseat _ _ _ _ Ha Hmove Ha' Hleaves) as (u & u' & Hpath & ? & ?).
        destruct (inertly_silently _ _ _ Hpath Hb). right. exists u, u'. repeat split; eauto.
  Qed.
End Partition.
