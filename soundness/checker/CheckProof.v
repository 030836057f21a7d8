(** Checks one proof of one claim about a numbered automaton. The result says whether the two sides are equivalent. *)

From Soundness Require Import Strong Language.
From Soundness Require Import CheckTableau CheckPartition CheckRefutation CheckFormula CheckInclusion.
From Soundness Require Export Model.

Section Claim.
  Variables (m : model) (prepared_model : session) (c d : config).

  Definition check_word final terms letters accepted_by :=
    load_terms (names_of m prepared_model) No_leaves terms ;;
    require (forallb (fun a => a <? letter_count m)%N letters) Missing ;;
    let (accepting_side, other_side) := match accepted_by with Left => (c, d) | Right => (d, c) end in
    let* yes := expect (is_accepted (machine m) final letters accepting_side) Internal in
    require yes WordNotAccepted ;;
    let* also := expect (is_accepted (machine m) final letters other_side) Internal in
    require (negb also) WordAcceptedByBoth.

  Definition with_sides (check : handle -> handle -> computation unit) (are_alike : bool) :=
    let* s := claim_handle m prepared_model c in let* t :=
      claim_handle m prepared_model d in check s t ;; ret are_alike.

  Definition check_argument terms argument :=
    let names := names_of m prepared_model in
    let book := reduced_book prepared_model in
    match argument, compared_by m with
    | Tableau_argument proof, _ =>
      with_sides (check_tableau names book (top_marks (exit_states prepared_model) (silent_exits prepared_model)) terms
        proof) true
    | Partition_argument classes, _ => with_sides (check_partition names book terms classes) true
    | Word_argument letters accepted_by, Same_language final => check_word final terms letters accepted_by ;; ret false
    | Word_argument _ _, _ => fail NeedsLanguage
    | _, Same_language _ => fail NeedsWord
    | Refutation_argument proof, _ =>
      with_sides (check_refutation names book (state_count m) (working_heads m) terms proof) false
    | Formula_argument modalities, _ => with_sides (check_formula names book terms modalities) false
    end.

  Definition check_proof (proof : written_proof) : computation bool :=
    match proof, compared_by m with
    | Version1 terms argument, _ => check_argument terms argument
    | By_inclusion terms auxiliary goals, Same_language _ =>
      with_sides (check_inclusion (names_of m prepared_model) (statement_book prepared_model) (accepting m) terms
        auxiliary goals) true
    | By_inclusion _ _ _, _ => fail NotLanguages
    end.

  Definition is_right (are_alike : bool) := if are_alike then are_equivalent m c d else ~ are_equivalent m c d.

  Variables (D : handle -> term) (M : prepared).
  Hypotheses (Hheads : lists_heads (machine m) (heads m)) (Hsession : describes_session m D M prepared_model).

  Notation side_term side := (config_term M (working_bottom m) (working_config m side)).
  Notation reduced := (reduced_grammar m M (silent_exits prepared_model)).

  Lemma with_sides_spec check are_alike :
    (forall s t, D s = side_term c -> D t = side_term d -> ensures D (check s t) (fun _ => is_right are_alike)) ->
    ensures D (with_sides check are_alike) is_right.
  Proof.
    intros Hcheck. unfold with_sides. do 2 (by_spec claim_handle_spec; [exact Hsession | intros ? ?]). next. intros.
    finish. assumption.
  Qed.

  Definition compares_languages := match compared_by m with Same_language _ => True | _ => False end.

  Lemma bisimilar_terms_exact :
    ~ compares_languages -> are_equivalent m c d <-> bisimilar (move (statement_grammar M)) (side_term c) (side_term d).
  Proof.
    rewrite <- configs_bisimilar_iff_terms, (session_automaton _ _ _ _ Hsession).
    unfold compares_languages, are_equivalent, working, working_bottom, working_config.
    destruct (compared_by m); [reflexivity | intros _; apply strong_is_loud_branching | tauto].
  Qed.

  Lemma bisimilar_terms_suffice : bisimilar (move reduced) (side_term c) (side_term d) -> are_equivalent m c d.
  Proof.
    pose proof bisimilar_terms_exact as Hexact. destruct Hsession as [Hsane HM _ _ Hreal _ _].
    unfold compares_languages, reduced_grammar, are_equivalent, working_bottom in *.
    destruct (compared_by m) as [| |final] eqn:Hkind; [tauto..|]. intros Hterms w.
    rewrite !(accepted_iff_accepts m Hheads Hsane M _ _ _ HM Hkind). eapply reduction_sound; [..|exact Hterms].
    - intros p X [_ Hpops]%andb_prop. destruct (silent_exits _ p X) as [|q] eqn:Hq; [easy|]. exists q. apply Hreal.
      rewrite Hq. apply in_eq.
    - rewrite HM. apply sane_labels; assumption.
    - apply accepting_ends.
    - rewrite HM. apply accepting_remembers; assumption.
  Qed.

  Lemma check_word_spec final terms letters accepted_by :
    compared_by m = Same_language final -> ensures D (check_word final terms letters accepted_by) (fun _ =>
      is_right false).
  Proof.
    intros Hkind. unfold check_word, is_right, are_equivalent. rewrite Hkind. do 2 skip.
    destruct accepted_by; next; intros yes Hyes%is_accepted_spec; next; intros _ ->; next;
      intros also Halso%is_accepted_spec;
      next; intros _ ? Hsame; specialize (Hsame letters); destruct also; intuition discriminate.
  Qed.

  Lemma reduced_marks : marks_suffice reduced (top_marks (exit_states prepared_model) (silent_exits prepared_model)).
  Proof.
    destruct Hsession as [_ _ <- ? _ _ _]. unfold reduced_grammar.
    destruct (compared_by m); auto using statement_marks_suffice, language_marks_suffice.
  Qed.

  Lemma reduced_self_contained : self_contained reduced in_statement.
  Proof.
    unfold reduced_grammar. destruct (compared_by m); auto using statement_self_contained, language_self_contained.
  Qed.

  Lemma refuting_spec check :
    ~ compares_languages ->
    (lists_rules D (reduced_book prepared_model) (statement_grammar M) ->
     forall s t, ensures D (check s t) (fun _ => ~ bisimilar (move (statement_grammar M)) (D s) (D t))) ->
    ensures D (with_sides check false) is_right.
  Proof.
    intros Hkind Hcheck. apply with_sides_spec. intros s t Hs Ht. eapply ensures_weaken; [apply Hcheck|].
    - generalize (reduced_listed _ _ _ _ Hsession). unfold compares_languages, reduced_grammar in *.
      destruct (compared_by m); tauto.
    - simpl. intros _. rewrite Hs, Ht, (bisimilar_terms_exact Hkind). auto.
  Qed.

  Lemma check_argument_spec terms argument : ensures D (check_argument terms argument) is_right.
  Proof.
    pose proof (reduced_listed _ _ _ _ Hsession) as Hbook. unfold check_argument. cbv zeta. destruct argument.
    - apply with_sides_spec. intros s u Hs Hu.
      eapply ensures_weaken; [apply (check_tableau_spec D reduced)|]; rewrite ?Hs, ?Hu;
        auto using reduced_marks, reduced_self_contained, config_term_closed. intros ?. apply bisimilar_terms_suffice.
    - apply with_sides_spec. intros s t Hs Ht. eapply ensures_weaken; [apply check_partition_spec, Hbook|].
      rewrite Hs, Ht. intros ?. apply bisimilar_terms_suffice.
    - assert (lists_heads M (working_heads m)) by (rewrite (session_automaton _ _ _ _ Hsession);
        apply working_heads_listed, Hheads).
      pose proof refuting_spec as Hrefuting. unfold compares_languages in Hrefuting.
      destruct (compared_by m); [apply Hrefuting; auto using check_refutation_spec.. | finish].
    - destruct (compared_by m) eqn:Hkind; [finish..|]. by_spec check_word_spec; [exact Hkind|]. intros. finish.
      assumption.
    - pose proof refuting_spec as Hrefuting. unfold compares_languages in Hrefuting.
      destruct (compared_by m); [apply Hrefuting; auto using check_formula_spec.. | finish].
  Qed.

  Theorem check_proof_spec proof : ensures D (check_proof proof) is_right.
  Proof.
    destruct proof; [apply check_argument_spec|]. unfold check_proof. destruct (compared_by m) eqn:Hkind; [finish..|].
    apply with_sides_spec. intros s t Hs Ht. destruct Hsession as [Hsane HM _ _ _ Hbook _].
    eapply ensures_weaken; [apply check_inclusion_spec, Hbook|]. unfold is_right, are_equivalent, working_bottom in *.
    rewrite Hkind, Hs, Ht in *. intros ? Hshown w. rewrite !(accepted_iff_accepts m Hheads Hsane M _ _ _ HM Hkind).
    apply inclusion_sound; [| apply accepting_ends | | exact Hshown]; rewrite HM;
      [apply sane_labels | apply accepting_remembers];
      assumption.
  Qed.
End Claim.

(** All claims start from the store that [prepare] leaves. *)
Theorem check_proof_sound m prepared_model start c d proof are_alike finished :
  lists_heads (machine m) (heads m) -> run (prepare m) empty_store = Done prepared_model start ->
  run (check_proof m prepared_model c d proof) start = Done are_alike finished -> is_right m c d are_alike.
Proof.
  intros Hheads Hprepare Hcheck. apply (ensured (let* s := prepare m in check_proof m s c d proof) _ _ finished).
  - intros D. by_spec prepare_spec; [exact Hheads|]. intros s [M Hs]. apply (check_proof_spec _ _ _ _ _ _ Hheads Hs).
  - cbn [run bind]. rewrite Hprepare. exact Hcheck.
Qed.
