(** Checks a whole proof by inclusion. *)

From Soundness Require Import Load CheckGoalsSound.
From Soundness Require Export InclusionLanguage.

(** Adds an exit to each head in an accepting copy. *)
Definition inclusion_book (book : rule_book) (accepting : N -> bool) : computation rule_book :=
  let* stuck := make (Node Nil []) in
  ret (fun f => book f ++ match f with Top p _ => if accepting p then [(Exits 0, stuck)] else [] | _ => [] end).

(** [book] has the statement's own rules, and [s] and [t] are the sides of the claim. *)
Definition check_inclusion names book accepting written_terms heads proof s t :=
  let names := with_auxiliary names heads in
  let* terms := load_terms names Variable_leaves written_terms in
  let* auxiliary := load_auxiliary names terms heads in
  let* _ := map_each (fun f => expect (arity_of names f) Missing) (returning_heads proof ++ reading_heads proof) in
  let* book := inclusion_book book accepting in
  check_goals (extend_book book auxiliary) terms proof s t.

Lemma inclusion_book_spec D M book accepting :
  lists_rules D book (statement_grammar M) ->
  ensures D (inclusion_book book accepting) (fun book => lists_rules D book (inclusion_grammar M accepting)).
Proof.
  intros Hbook. unfold inclusion_book. next. intros stuck Hstuck. finish. intros f.
  unfold inclusion_grammar, rule_terms. rewrite map_app. f_equal; [apply Hbook|].
  destruct f as [| |p X|]; try reflexivity. destruct (accepting p); simpl; rewrite ?Hstuck; reflexivity.
Qed.

Theorem check_inclusion_spec D M names book accepting written_terms heads proof s t :
  lists_rules D book (statement_grammar M) ->
  ensures D (check_inclusion names book accepting written_terms heads proof s t)
    (fun _ => shown_to_include_each_other (inclusion_grammar M accepting) (D s) (D t)).
Proof.
  intros Hbook. unfold check_inclusion. cbv zeta. skip.
  eapply ensures_bind; [apply ensures_nothing | intros auxiliary _]. skip.
  by_spec inclusion_book_spec; [exact Hbook|]. intros whole Hwhole%(extend_book_spec _ _ _ auxiliary).
  by_spec check_goals_spec; [exact Hwhole | reflexivity |].
  intros _ (H & goals & ? & ? & ? & ?). econstructor; eassumption.
Qed.
