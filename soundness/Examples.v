(** The definitions are not empty: proofs that they accept, and the first trap, which they do not.

<<
    T -tau-> eps      D -a-> T D      P -tau-> P P
    A -a-> eps        V -a-> V        P -b-> eps
>> *)

From Soundness Require Import Theorems TableauSound Distance.

Notation a := (Letter 0).
Notation b := (Letter 1).
Definition T := 0%N.
Definition A := 1%N.
Definition P := 2%N.
Definition D := 3%N.
Definition V := 4%N.
Definition Stuck := 5%N.

Definition model : pda :=
  {| rules _ X := nth (N.to_nat X) [ [(Tau, (0, []))]; [(a, (0, []))]; [(Tau, (0, [P; P])); (b, (0, []))];
                                     [(a, (0, [T; D]))]; [(a, (0, [V]))] ]%N [];
     alias _ _ := None |}.

Definition model_exits (_ X : N) := if N.to_nat X <? 3 then [0%N] else [].

Lemma model_exits_closed : closed_exits model (fun _ => True) model_exits.
Proof.
  intros p X q alpha r [[=] | (l & _ & Hrule)].
  unfold model_exits at 2. cbn [rules model] in Hrule. generalize dependent (N.to_nat X). intros n Hrule.
  do 6 (try destruct n as [|n]); cbn in *; repeat destruct Hrule as [Hrule | Hrule];
    try contradiction; injection Hrule as <- <- <-; cbn; firstorder congruence.
Qed.

Lemma model_nests : well_nested model (fun _ => 0).
Proof. discriminate. Qed.

Definition M := {| exits_closed := model_exits_closed; tuples_nest := model_nests |}.
Definition G := statement_grammar M.

Notation "X @ ts" := (App (Top 0 X) ts) (at level 30).
Notation configuration stack := (Some (0%N, stack)).
Notation Z := (App (Exit 0) []).

(** Splits a hypothesis about membership in a written list, or about a move of a written term. *)
Ltac cases H := cbn in H; repeat (destruct H as [H | H]); try contradiction; try (injection H; intros); subst.
Ltac each_move :=
  match goal with H : move _ (App _ _) _ _ |- _ =>
    let Hrule := fresh in apply move_of_app in H as (? & ? & Hrule & ? & ?); cases Hrule; try discriminate
  end.

Lemma by_rule_number H f ts n l r u :
  nth_error (H f) n = Some (l, r) -> u = substitute (argument ts) r -> move H (App f ts) l u.
Proof. intros ?%nth_error_In ->. constructor. assumption. Qed.

Ltac by_move n := eapply (by_rule_number _ _ _ n); reflexivity.

(** A tableau with an auxiliary head [W -a-> W], the base pair [T(x) = x], and Cancel with [h = A(h)]. *)
Section Equivalence.
  Let W := App (Aux 0) [].
  Let H := extend G (fun _ => [(a, W)]).
  Let inert_pop := {| left_side := T @ [Var 0]; right_side := Var 0; lockstep := false |}.
  Let base := [inert_pop].

  Lemma pop_is_derived : derives H base 1 (T @ [Var 0]) (Var 0).
  Proof. apply (Base H base inert_pop). left. reflexivity. Qed.

  Lemma base_is_valid : valid_base H base.
  Proof.
    assert (forall limit l t, after H base limit l t t) by (exists 0; auto using Refl with arith).
    intros p [<- | []]. split; (split; [discriminate|]); cbn; intros l u Hmove.
    - each_move. apply Stay; auto.
    - inversion Hmove; subst. apply Path with 0 (Var 0) nil_term; auto using Refl.
      apply silently_step with (Var 0); [by_move 0 | constructor].
  Qed.

  Ltac unfold_step := apply Unfold; [easy.. | split; intros; each_move; by_move 0].

  Lemma solution_is_W g s : derives H base g s (A @ [s]) -> derives H base 2 s W.
  Proof.
    intros Hs. set (e := {| hole := 0; context := A @ [Var 0]; given := s; constant := W |}).
    apply (Cancel H base [e] (fun _ => g) e); [split; [|exists (fun _ => 0)] | | | left; reflexivity];
      intros ? [<- | []]; [easy | right | assumption | cbn; unfold W; unfold_step].
    intros d _. inversion 1 as [|? ? ? ? ? Hrule]. cases Hrule; discriminate.
  Qed.

  Lemma D_unfolds : derives H base 0 (D @ []) (A @ [D @ []]).
  Proof.
    apply (Trans H base 0 0) with (A @ [T @ [D @ []]]); [unfold_step|].
    apply Decompose with (fun _ => 1); [reflexivity | |].
    - intros [|i] Hi; [|simpl in Hi; lia]. exact (Instance _ _ _ _ _ [(0, D @ [])] pop_is_derived).
    - intros i _ (r & Hrule & _). cases Hrule; discriminate.
  Qed.

  Theorem an_equivalence : bisimilar (step M by_state) (configuration [D]) (configuration [V]).
  Proof.
    apply branching_equivalent, (by_tableau _ _ _ _ _ 2 base_is_valid), (Trans H base 2 2) with W.
    - exact (solution_is_W _ _ D_unfolds).
    - apply Sym, solution_is_W with 0. change (derives H base 0 (V @ []) (A @ [V @ []])). unfold_step.
  Qed.
End Equivalence.

Theorem a_partition : bisimilar (step M by_state) (configuration [T; V]) (configuration [V]).
Proof.
  set (classes := [[V @ []; T @ [V @ []]]]).
  assert (HV : seat classes (V @ []) 0 0) by reflexivity.
  assert (Hseats : forall s c i, seat classes s c i -> c = 0 /\ ((i = 0 /\ s = V @ []) \/ (i = 1 /\ s = T @ [V @ []]))).
  { intros s [|[|c]] [|[|[|i]]] [= <-]; auto. }
  apply branching_equivalent, by_partition with classes 0; [split | exists 1; reflexivity | exists 0; exact HV].
  - intros s c l u [i [_ [[_ ->] | [_ ->]]]%Hseats] ?; each_move; exists 0, 0; exact HV.
  - intros s c i [-> [[-> ->] | [-> ->]]]%Hseats; [right | left; exists (V @ []), 0; repeat split; auto; by_move 0].
    intros s l u other [i [_ [[_ ->] | [_ ->]]]%Hseats] ? Hu Hleaves; each_move.
    + exists (V @ []), (V @ []). repeat split; [constructor | by_move 0 | exact Hu].
    + destruct Hu as [j [-> _]%Hseats]. tauto.
Qed.

Lemma last_pair_is_cited s t earlier : cited ((s, t) :: earlier) s t.
Proof. exists s, t. simpl. auto using covers_refl. Qed.

(** [P] has infinitely many silent successors, and the one pattern [P(any)] covers them. *)
Theorem a_refutation : ~ bisimilar (step M by_state) (configuration [A]) (configuration [P]).
Proof.
  apply branching_inequivalent, by_refutation with (pairs := [(A @ [Z], P @ [Z])]); [|apply last_pair_is_cited].
  apply next_pair; [constructor | apply by_attack; left]. apply attack with a Z [P @ [any]].
  - by_move 0.
  - discriminate.
  - exists (P @ [any]). repeat constructor.
  - intros u [<- | []]. easy.
  - intros u u' [<- | []] ?. each_move.
  - intros u u' [<- | []] ?. each_move. left. exists (P @ [any]). repeat constructor.
Qed.

(** Where every symbol is popped by [a], [A] is closer to a deadlock than [A A]. *)
Section Distances.
  Let counter : pda := {| rules _ _ := [(a, (0%N, []))]; alias _ _ := None |}.

  Lemma counter_exits_closed : closed_exits counter (fun _ => True) (fun _ _ => [0%N]).
  Proof. intros p X q alpha r [[=] | (l & _ & [[= <- <- <-] | []])] <-. left. reflexivity. Qed.

  Lemma counter_nests : well_nested counter (fun _ => 0).
  Proof. discriminate. Qed.

  Let C := {| exits_closed := counter_exits_closed; tuples_nest := counter_nests |}.
  Let ways : table := fun f e => match f, e with Top _ _, Some 0 | Exit _, None => Some 1 | _, _ => None end.
  Notation route := (route (statement_grammar C) Deadlock ways).

  Lemma route_of_nil e n : route nil_term e n -> e = None /\ n = 0.
  Proof. inversion 1; try discriminate. auto. Qed.

  Lemma ways_are_valid : valid_table (statement_grammar C) Deadlock ways.
  Proof.
    repeat split.
    - intros [|p|p X|]; auto; right; right; [exists None, 1 | exists (Some 0), 1]; reflexivity.
    - apply Way with (fun _ _ => None); [constructor|]. intros [|p| |] [[|]|]; auto; right.
      + exists (Exits p), nil_term, 0. repeat constructor.
      + exists a, (Var 0), 0. repeat constructor.
    - intros f l r e n Hrule Hroute. right. exists 1. destruct f; cases Hrule.
      + apply route_of_nil in Hroute as [-> ->]. auto.
      + inversion Hroute. auto.
  Qed.

  Lemma route_of_top t n : route (A @ [t]) None n -> exists m, n = S m /\ route t None m.
  Proof. inversion 1 as [| | | ? ? [|] ? ? ? Hentry]; try discriminate. injection Hentry as <-. eauto. Qed.

  Theorem a_distance : ~ bisimilar (step C dead) (configuration [A]) (configuration [A; A]).
  Proof.
    apply branching_inequivalent, by_refutation with (pairs := [(A @ [nil_term], A @ [A @ [nil_term]])]);
    [|apply last_pair_is_cited]. apply next_pair; [constructor | apply by_distance; left].
    split; [|split]; [repeat constructor..|]. exists Deadlock, ways. split; [exact ways_are_valid|].
    exists (1 + 0). split; [apply route_argument with 0; repeat constructor|].
    intros m (? & -> & (? & -> & _)%route_of_top)%route_of_top. lia.
  Qed.
End Distances.

Lemma attack_on_stuck earlier s (l : label) s' :
  move G s l s' -> (l = Tau -> cited earlier s' (Stuck @ [])) -> Attack G earlier s (Stuck @ []).
Proof.
  intros. apply attack with l s' [Stuck @ []]; auto.
  - exists (Stuck @ []). repeat constructor.
  - intros u [<- | []]. easy.
  - intros u u' [<- | []] ?. each_move.
  - intros u u' [<- | []] ?. each_move.
Qed.

Theorem first_trap_is_false : ~ bisimilar (step M by_state) (configuration [T; A]) (configuration [Stuck]).
Proof.
  apply branching_inequivalent, by_refutation with (pairs := [(T @ [A @ [Z]], Stuck @ []); (A @ [Z], Stuck @ [])]);
  [|apply last_pair_is_cited]. repeat apply next_pair; [constructor | apply by_attack; left..].
  - apply attack_on_stuck with a Z; [by_move 0 | discriminate].
  - apply attack_on_stuck with Tau (A @ [Z]); [by_move 0 | auto using last_pair_is_cited].
Qed.

Corollary first_trap_has_no_proof : ~ shown_equivalent G (T @ [A @ [Z]]) (Stuck @ []).
Proof. intros Hshown. apply first_trap_is_false, branching_equivalent, Hshown. Qed.
