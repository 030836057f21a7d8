(** What a proof by inclusion means for the automaton of the statement. *)

From Soundness Require Export InclusionSound Auxiliary Encoding Acceptance Language.

(** The statement's rules, and an exit from each head in an accepting copy. *)
Definition inclusion_grammar M (accepting : N -> bool) : grammar := fun f =>
  statement_grammar M f ++ match f with Top p _ => if accepting p then [(Exits 0, nil_term)] else [] | _ => [] end.

Inductive shown_to_include_each_other (G : grammar) s t : Prop :=
| by_inclusion auxiliary H goals :
    valid_guards (extend G auxiliary) H -> valid_goals (extend G auxiliary) H goals ->
    concludes goals s t -> concludes goals t s -> shown_to_include_each_other G s t.

Section Words.
  Variables (M : prepared) (accepting : N -> bool) (auxiliary : N -> list (label * term)).

  Notation G := (extend (inclusion_grammar M accepting) auxiliary).

  (** The grammar of the reduction to bisimilarity, whose words are known to be the automaton's. *)
  Notation L := (language_grammar M [] accepting (fun _ _ => false)).

  Lemma statement_rules f : in_statement f -> G f = inclusion_grammar M accepting f.
  Proof. destruct f; easy. Qed.

  Lemma stays_in_statement s a u : closed_over in_statement s -> move L s a u -> closed_over in_statement u.
  Proof. apply closed_move, language_self_contained. Qed.

  Lemma move_in_reduction s a u :
    closed_over in_statement s -> move G s a u -> move L s a u \/ (a = Exits 0 /\ move L s tau exit_term).
  Proof.
    intros [f ts Hf _] (l & r & Hrule & -> & ->)%move_of_app. rewrite statement_rules in Hrule by assumption.
    apply in_app_or in Hrule as [? | Hrule]; [left; apply by_rule, in_or_app; auto|].
    destruct f as [| |p X|]; try easy. destruct (accepting p) eqn:Hp; [|easy]. destruct Hrule as [[= <- <-] | []].
    right. split; [reflexivity|]. apply (by_rule L _ _ Tau exit_term), in_or_app. simpl. rewrite Hp. simpl. auto.
  Qed.

  Lemma move_of_reduction s a u :
    closed_over in_statement s -> move L s a u ->
    move G s a u \/ (u = nil_term /\ a <> Exits 0) \/ (a = tau /\ u = exit_term /\ move G s (Exits 0) nil_term).
  Proof.
    intros [f ts Hf _] (l & r & [? | Hadded]%in_app_or & -> & ->)%move_of_app.
    - left. apply by_rule. rewrite statement_rules by assumption. apply in_or_app. auto.
    - right. apply in_added_rules in Hadded as [[-> ?] | (p & X & -> & Hp & -> & ->)].
      + left. split; [reflexivity | congruence].
      + right. repeat split. apply (by_rule G _ _ _ nil_term), in_or_app. rewrite Hp. simpl. auto.
  Qed.

  Lemma has_word_iff_announces s w : closed_over in_statement s -> has_word G s w (Exits 0) <-> announces L s w.
  Proof.
    intros Hs. split.
    - intros [m Hrun]. remember (Does (Exits 0)) as e.
      induction Hrun as [s e u Hmove | s u w e m Hmove _ IH | s a u w e m Hmove _ IH]; subst;
        destruct (move_in_reduction _ _ _ Hs Hmove) as [? | [? ?]]; try discriminate.
      + eauto using announces.
      + apply (announces_later L s tau [] exit_term); [assumption | reflexivity | now apply exit_announces].
      + apply (announces_later L s tau [] u); eauto using stays_in_statement.
      + apply (announces_later L s (Letter a) [a] u); eauto using stays_in_statement.
    - induction 1 as [s u Hmove | s a v u w Hmove Ha Hrest IH];
        destruct (move_of_reduction _ _ _ Hs Hmove) as [? | [[-> ?] | (Htau & -> & ?)]]; try easy.
      + exists 0. econstructor; [eassumption | exact I].
      + destruct (IH (stays_in_statement _ _ _ Hs Hmove)) as [m ?]. unfold has_word.
        destruct a as [[]|]; try discriminate; injection Ha as <-; simpl; eauto using runs.
      + apply nil_announces_nothing in Hrest as [].
      + apply exit_announces in Hrest as ->. subst a. injection Ha as <-.
        exists 0. econstructor; [eassumption | exact I].
  Qed.
End Words.

Section Languages.
  Variable M : prepared.
  Hypothesis Hlabels : no_rule_exits M.

  Definition shown_same_words accepting ends c d :=
    shown_to_include_each_other (inclusion_grammar M accepting)
      (config_term M (language_bottom ends) c) (config_term M (language_bottom ends) d).

  Theorem inclusion_sound accepting ends c d w :
    (forall p, accepting p = true -> ends p = true) ->
    (forall p X q alpha, replaces M p X [] (q, alpha) -> accepting p = true -> accepting q = true) ->
    shown_same_words accepting ends c d -> accepts M accepting ends c w <-> accepts M accepting ends d w.
  Proof.
    intros Hends Hremembers [auxiliary H goals Hguards Hgoals Hforward Hbackward].
    rewrite !(accepts_iff_announces M [] accepting ends (fun _ _ => false)) by easy.
    rewrite <- !(has_word_iff_announces M accepting auxiliary) by apply config_term_closed.
    split; eauto using conclusion_sound.
  Qed.
End Languages.
