(** The words that a configuration accepts, and the two copies of each state that remember a final one. *)

From Coq Require Import Bool.
From Soundness Require Export Pushdown.

Definition spells (a : action) :=
  match a with Does Tau => Some [] | Does (Letter b) => Some [b] | _ => None end.

(** [p X] becomes [c] and reads [u], which is one letter or none. *)
Inductive replaces (M : pda) p X : list N -> config -> Prop :=
| replaces_alias c : alias M p X = Some c -> replaces M p X [] c
| replaces_rule (l : label) u c :
    alias M p X = None -> In (l, c) (rules M p X) -> spells l = Some u -> replaces M p X u c.

Inductive reads (M : pda) : config -> list N -> config -> Prop :=
| reads_nothing c : reads M c [] c
| reads_more p X u q alpha beta w c :
    replaces M p X u (q, alpha) -> reads M (q, alpha ++ beta) w c -> reads M (p, X :: beta) (u ++ w) c.

Definition by_empty_stack M c w := exists q, reads M c w (q, []).
Definition by_final_state M (final : N -> bool) c w := exists q beta, reads M c w (q, beta) /\ final q = true.

Lemma reads_trans M c u d w e : reads M c u d -> reads M d w e -> reads M c (u ++ w) e.
Proof. induction 1; intros; [assumption|]. rewrite <- app_assoc. eauto using reads_more. Qed.

Lemma reads_once M p X u q alpha beta : replaces M p X u (q, alpha) -> reads M (p, X :: beta) u (q, alpha ++ beta).
Proof. intros. rewrite <- (app_nil_r u). eauto using reads. Qed.

Lemma reads_above M below c w d : reads M c w d -> reads M (fst c, snd c ++ below) w (fst d, snd d ++ below).
Proof. induction 1; simpl in *; [constructor|]. rewrite <- app_assoc in *. eauto using reads_more. Qed.

Section Copies.
  Variables (M : pda) (final : N -> bool).
  Hypothesis no_aliases : forall p X, alias M p X = None.

  Definition enter p (accepting : bool) := if accepting || final p then N.succ_double p else N.double p.
  Definition is_tau l := match l with Tau => true | _ => false end.

  Definition copies : pda :=
    {| rules s X :=
         map (fun '(l, (q, alpha)) => (l, (enter q (N.odd s && is_tau l), alpha))) (rules M (N.div2 s) X);
       alias _ _ := None |}.

  Lemma enter_state p b : N.div2 (enter p b) = p.
  Proof. unfold enter. destruct (b || final p), p; reflexivity. Qed.

  Lemma enter_flag p b : N.odd (enter p b) = b || final p.
  Proof. unfold enter. destruct (b || final p), p; reflexivity. Qed.

  Lemma copy_replaces s X u t alpha :
    replaces copies s X u (t, alpha) ->
    replaces M (N.div2 s) X u (N.div2 t, alpha) /\
    (N.odd t = true <-> final (N.div2 t) = true \/ (u = [] /\ N.odd s = true)).
  Proof.
    inversion 1 as [|l ? ? _ Hrule Hl]; subst; [discriminate|].
    apply in_map_iff in Hrule as ([? [q ?]] & [= -> <- ->] & ?). rewrite enter_state, enter_flag.
    split; [eauto using replaces_rule|].
    destruct l; [| |discriminate]; injection Hl as <-; destruct (N.odd s), (final q); simpl; intuition congruence.
  Qed.

  Lemma copies_follow c w d :
    reads M c w d -> forall b, exists b', reads copies (enter (fst c) b, snd c) w (enter (fst d) b', snd d).
  Proof.
    induction 1 as [|p X u q alpha beta w d Hrule _ IH]; intros b; [eauto using reads_nothing|].
    inversion Hrule as [|l]; subst; [rewrite no_aliases in *; discriminate|].
    destruct (IH (N.odd (enter p b) && is_tau l)) as [b' Hrest]. exists b'.
    eapply reads_more; [|exact Hrest]. apply replaces_rule with l; auto.
    apply in_map_iff. exists (l, (q, alpha)). rewrite enter_state. auto.
  Qed.

  Lemma copies_remember c w d :
    reads copies c w d -> N.odd (fst d) = true ->
    (w = [] /\ N.odd (fst c) = true) \/ by_final_state M final (N.div2 (fst c), snd c) w.
  Proof.
    induction 1 as [|s X u t alpha beta w d Hrule _ IH]; intros Hd; [auto|]. cbn [fst snd] in *.
    apply copy_replaces in Hrule as [Hrule Hflag].
    destruct (IH Hd) as [[-> [? | [-> ?]]%Hflag] | (q & gamma & ? & ?)]; [right | auto | right].
    - exists (N.div2 t), (alpha ++ beta). eauto using reads.
    - exists q, gamma. eauto using reads.
  Qed.

  Theorem copies_accept p beta w :
    by_final_state M final (p, beta) w <-> by_final_state copies N.odd (enter p false, beta) w.
  Proof.
    split; intros (q & gamma & Hreads & Hq).
    - destruct (copies_follow _ _ _ Hreads false) as [b ?]. exists (enter q b), gamma.
      rewrite enter_flag, Hq. auto using orb_true_r.
    - pose proof (copies_remember _ _ _ Hreads Hq) as Hcases. cbn [fst snd] in Hcases.
      rewrite enter_state, enter_flag in Hcases. destruct Hcases as [[-> ?] | ?]; [|assumption].
      exists p, beta. auto using reads_nothing.
  Qed.
End Copies.
