(** What each verdict of the checker means for the automaton of the statement. *)

From Soundness Require Export Tableau Auxiliary Partition Refutation Formula Encoding Strong Acceptance Language Word.
From Soundness Require Import TableauSound.

(** The two arguments for equivalence. *)
Inductive shown_equivalent (G : grammar) s t : Prop :=
| by_tableau auxiliary base g :
    valid_base (extend G auxiliary) base -> derives (extend G auxiliary) base g s t -> shown_equivalent G s t
| by_partition classes class :
    valid_partition G classes -> member classes s class -> member classes t class -> shown_equivalent G s t.

(** The two arguments for inequivalence. *)
Inductive refuted (G : grammar) s t : Prop :=
| by_refutation pairs : refutation G pairs -> cited pairs s t -> refuted G s t
| by_formula : Formula G s t \/ Formula G t s -> refuted G s t.

Lemma shown_equivalent_sound G s t :
  self_contained G in_statement -> closed_over in_statement s -> closed_over in_statement t ->
  shown_equivalent G s t -> bisimilar (move G) s t.
Proof.
  intros ? ? ? [auxiliary base g Hvalid Hst | ]; [|eauto using partition_sound].
  apply auxiliary_conservative with auxiliary; [assumption..|].
  rewrite <- (substitute_identity s), <- (substitute_identity t). eauto using tableau_sound.
Qed.

Section Bisimilarity.
  Variables (M : prepared) (bottom : empty_stack) (c d : config).
  Notation for_claim argument := (argument (statement_grammar M) (config_term M bottom c) (config_term M bottom d)).

  Theorem branching_equivalent : for_claim shown_equivalent -> bisimilar (step M bottom) (Some c) (Some d).
  Proof.
    rewrite configs_bisimilar_iff_terms.
    apply shown_equivalent_sound; auto using statement_self_contained, config_term_closed.
  Qed.

  Theorem branching_inequivalent : for_claim refuted -> ~ bisimilar (step M bottom) (Some c) (Some d).
  Proof. rewrite configs_bisimilar_iff_terms. intros [|]; eauto using refutation_sound, formula_sound. Qed.

  Theorem strong_equivalent A :
    automaton M = loud A -> for_claim shown_equivalent -> strongly_bisimilar (step A bottom) (Some c) (Some d).
  Proof. rewrite strong_is_loud_branching. intros <-. apply branching_equivalent. Qed.

  Theorem strong_inequivalent A :
    automaton M = loud A -> for_claim refuted -> ~ strongly_bisimilar (step A bottom) (Some c) (Some d).
  Proof. rewrite strong_is_loud_branching. intros <-. apply branching_inequivalent. Qed.
End Bisimilarity.

Section Languages.
  Variables (M : prepared) (letters : list N) (transient : N -> N -> bool).
  Hypotheses (Htransient : pops_silently M transient) (Hlabels : no_rule_exits M).

  Definition shown_same_language accepting ends c d :=
    shown_equivalent (language_grammar M letters accepting transient)
      (config_term M (language_bottom ends) c) (config_term M (language_bottom ends) d).

  Theorem same_language_by_empty_stack c d w :
    shown_same_language (fun _ => false) (fun _ => true) c d -> by_empty_stack M c w <-> by_empty_stack M d w.
  Proof.
    assert (Hsame : forall c, by_empty_stack M c w <-> accepts M (fun _ => false) (fun _ => true) c w).
    { split; [intros [q ?]; exists q, []; auto | intros (q & beta & ? & [[=] | [-> _]]); exists q; assumption]. }
    intros Hshown. rewrite !Hsame. apply reduction_sound with letters transient; auto.
    apply shown_equivalent_sound; auto using language_self_contained, config_term_closed.
  Qed.

  Theorem same_language_by_final_state A final p alpha q beta w :
    (forall p X, alias A p X = None) -> automaton M = copies A final ->
    shown_same_language N.odd N.odd (enter final p false, alpha) (enter final q false, beta) ->
    by_final_state A final (p, alpha) w <-> by_final_state A final (q, beta) w.
  Proof.
    assert (Hsame : forall c, by_final_state M N.odd c w <-> accepts M N.odd N.odd c w).
    { split; intros (r & gamma & ? & ?); exists r, gamma; tauto. }
    intros Hplain HM Hshown. rewrite !(copies_accept A final Hplain), <- HM, !Hsame.
    apply reduction_sound with letters transient; auto.
    - rewrite HM. intros s X t gamma [_ Hflag]%(copy_replaces _ _ Hplain) ?. apply Hflag. auto.
    - apply shown_equivalent_sound; auto using language_self_contained, config_term_closed.
  Qed.
End Languages.

Theorem word_by_empty_stack A c d w :
  word_empties A c w -> ~ word_empties A d w -> by_empty_stack A c w /\ ~ by_empty_stack A d w.
Proof. rewrite !word_empties_exact. auto. Qed.

Theorem word_by_final_state A final p alpha q beta w :
  (forall p X, alias A p X = None) ->
  word_reaches (copies A final) N.odd (enter final p false, alpha) w ->
  ~ word_reaches (copies A final) N.odd (enter final q false, beta) w ->
  by_final_state A final (p, alpha) w /\ ~ by_final_state A final (q, beta) w.
Proof. intros Hplain. rewrite !word_reaches_exact, !(copies_accept A final Hplain). auto. Qed.
