(** Two configurations of a statement are equivalent exactly if their numbered forms are. *)

From Soundness Require Import Model Transfer.
From Soundness Require Import Lines Names Translate.

Section Meaning.
  Variables (s : statement) (n : names) (A : pda).
  Hypotheses (Hn : are_faithful n) (HA : translates s n A).

  Notation numbers numbering := (fun a i => number (numbering n) a = Some i).

  Definition linked (c : configuration) (c' : config) :=
    number (states n) (fst c) = Some (fst c') /\ Forall2 (numbers symbols) (snd c) (snd c').

  Lemma number_config_linked c c' : number_config n c = Some c' -> linked c c'.
  Proof. unfold number_config. intros. succeeds. split; [|apply map_option_spec]; assumption. Qed.

  Lemma linked_above q alpha q' alpha' below below' :
    number_config n (q, alpha) = Some (q', alpha') -> Forall2 (numbers symbols) below below' ->
    linked (q, alpha ++ below) (q', alpha' ++ below').
  Proof. intros [? ?]%number_config_linked ?. split; [|apply Forall2_app]; assumption. Qed.

  (** The moves and the aliases of the numbered automaton, in the form of the statement's. *)
  Inductive moves' : config -> Bisimilarity.label -> config -> Prop :=
  | by_rule' p X l q alpha below :
      Pushdown.alias A p X = None -> In (l, (q, alpha)) (Pushdown.rules A p X) ->
        moves' (p, X :: below) l (q, alpha ++ below).

  Inductive is_alias_of' : config -> config -> Prop :=
  | by_alias' p X q alpha below : Pushdown.alias A p X = Some (q, alpha) ->
    is_alias_of' (p, X :: below) (q, alpha ++ below).

  Lemma no_alias p X p' X' :
    number (states n) p = Some p' -> number (symbols n) X = Some X' -> alias s p X = None <->
      Pushdown.alias A p' X' = None.
  Proof.
    intros Hp HX. destruct (aliases_correspond _ _ _ HA _ _ _ _ Hp HX) as [Hforth Hback].
    destruct (alias s p X), (Pushdown.alias A p' X'); try easy;
      [destruct (Hforth _ eq_refl) as (? & ? & ?) | destruct (Hback _ eq_refl) as (? & ? & ?)]; easy.
  Qed.

  Lemma moves_forth c letter d c' :
    moves s c letter d -> linked c c' -> exists l d', moves' c' l d' /\ number_letter n letter = Some l /\ linked d d'.
  Proof.
    intros [p X a q alpha below Halias Hrule]. destruct c' as [p' stack]. intros [Hp Hstack]. simpl in *.
    inversion Hstack as [|? X' ? below' HX]; subst. rewrite (no_alias _ _ _ _ Hp HX) in Halias.
    apply (rules_correspond _ _ _ HA _ _ _ _ Hp HX) in Hrule as (? & Hmove & ?). unfold number_move in Hmove.
    simpl in Hmove.
    destruct (number_letter n a) as [l|], (number_config n (q, alpha)) as [[q' alpha']|] eqn:?; succeeds.
    exists l, (q', alpha' ++ below'). auto using by_rule', linked_above.
  Qed.

  Lemma moves_back c' l d' c :
    moves' c' l d' -> linked c c' -> exists letter d, moves s c letter d /\ number_letter n letter = Some l /\
      linked d d'.
  Proof.
    intros [p' X' k q' alpha' below' Halias Hrule]. destruct c as [p stack]. intros [Hp Hstack]. simpl in *.
    inversion Hstack as [|X ? below ? HX]; subst. rewrite <- (no_alias _ _ _ _ Hp HX) in Halias.
    apply (proj2 (rules_correspond _ _ _ HA _ _ _ _ Hp HX)) in Hrule as ([a [q alpha]] & Hmove & ?).
    unfold number_move in Hmove.
    simpl in Hmove. destruct (number_letter n a) eqn:?, (number_config n (q, alpha)) eqn:?; try easy.
    injection Hmove as -> ->.
    exists a, (q, alpha ++ below). auto using by_transition, linked_above.
  Qed.

  Lemma alias_forth c d c' : is_alias_of s c d -> linked c c' -> exists d', is_alias_of' c' d' /\ linked d d'.
  Proof.
    intros [p X q alpha below Halias]. destruct c' as [p' stack]. intros [Hp Hstack]. simpl in *.
    inversion Hstack as [|? X' ? below' HX]; subst.
    apply (proj1 (aliases_correspond _ _ _ HA _ _ _ _ Hp HX)) in Halias as ([q' alpha'] & ? & ?).
    eauto using by_alias', linked_above.
  Qed.

  Lemma alias_back c' d' c : is_alias_of' c' d' -> linked c c' -> exists d, is_alias_of s c d /\ linked d d'.
  Proof.
    intros [p' X' q' alpha' below' Halias]. destruct c as [p stack]. intros [Hp Hstack]. simpl in *.
    inversion Hstack as [|X ? below ? HX]; subst.
    apply (proj2 (aliases_correspond _ _ _ HA _ _ _ _ Hp HX)) in Halias as ([q alpha] & ? & ?).
    eauto using by_alias, linked_above.
  Qed.

  (** ** The bisimilarities *)

  Notation step' := (Pushdown.step A (bottom_of s)).

  Definition linked_states c c' :=
    match c, c' with Some c, Some c' => linked c c' | None, None => True | _, _ => False end.

  Inductive renamed : action -> Bisimilarity.action -> Prop :=
  | renamed_silent : renamed Silent tau
  | renamed_letter a i : number (letters n) a = Some i -> renamed (Letter a) (Bisimilarity.Letter i)
  | renamed_exit p i : empty_stack s = ByState -> number (states n) p = Some i -> renamed (Exit (Some p)) (Exits i)
  | renamed_stop : empty_stack s = Stop -> renamed (Exit None) (Exits 0).

  Lemma renamed_once a b b' : renamed a b -> renamed a b' -> b = b'.
  Proof. destruct 1; inversion 1; congruence. Qed.

  Lemma renamed_injective b a a' : renamed a b -> renamed a' b -> a = a'.
  Proof.
    destruct Hn as (? & _ & ?).
    destruct 1; inversion 1; subst; try congruence; repeat f_equal; eauto using faithful_injective.
  Qed.

  Lemma letter_renamed letter l : number_letter n letter = Some l -> renamed (action_of letter) l.
  Proof.
    destruct letter as [a|]; simpl; [destruct (number _ a) eqn:?; [|easy]|]; intros [= <-]; constructor; assumption.
  Qed.

  Lemma step_forth c c' a d :
    linked_states c c' -> step s c a d -> exists b d', step' c' b d' /\ renamed a b /\ linked_states d d'.
  Proof.
    intros Hlinked Hstep. revert c' Hlinked.
    induction Hstep as [c letter d Hmove | c d a e Halias _ IH | p a Hexit]; intros [c'|] Hlinked; try easy.
    - destruct (moves_forth _ _ _ _ Hmove Hlinked) as (l & d' & Hmove' & ? & ?). exists l, (Some d').
      split; [destruct Hmove'; constructor|]; auto using letter_renamed.
    - destruct (alias_forth _ _ _ Halias Hlinked) as (d' & Halias' & (b & e' & ? & ?)%(IH (Some d'))). exists b, e'.
      split; [destruct Halias'; eapply Pushdown.step_alias|]; eassumption.
    - destruct c' as [p' stack], Hlinked as [Hp Hstack]. inversion Hstack. simpl in *. subst.
      unfold exit_of, bottom_of in *.
      destruct (empty_stack s) eqn:?; succeeds; eexists; exists None; repeat constructor; assumption.
  Qed.

  Lemma step_back c c' b d' :
    linked_states c c' -> step' c' b d' -> exists a d, step s c a d /\ renamed a b /\ linked_states d d'.
  Proof.
    intros Hlinked Hstep. revert c Hlinked.
    induction Hstep as [p X l q alpha below Halias Hrule | p X q alpha below b e Halias _ IH | p' e Hexit];
      intros [c|] Hlinked; try easy.
    - destruct (moves_back _ _ _ _ (by_rule' _ _ _ _ _ below Halias Hrule) Hlinked) as (letter & d & ? & ? & ?).
      exists (action_of letter), (Some d). auto using step_move, letter_renamed.
    - destruct (alias_back _ _ _ (by_alias' _ _ _ _ below Halias) Hlinked) as (d & ? & (a & f & ? & ?)%(IH (Some d))).
      eauto using step_alias.
    - destruct c as [p stack], Hlinked as [Hp Hstack]. inversion Hstack. simpl in *. subst. unfold bottom_of in Hexit.
      destruct (empty_stack s) eqn:Hkind; [| |easy]; injection Hexit as <-; eexists; exists None;
        (split; [apply step_exit; unfold exit_of; rewrite Hkind; reflexivity | repeat constructor; assumption]).
  Qed.

  Lemma silently_forth c d : silently s c d -> forall c', linked_states c c' ->
    exists d', Bisimilarity.silently step' c' d' /\ linked_states d d'.
  Proof.
    induction 1 as [|c d e Hstep _ IH]; intros c' Hlinked; [eauto|].
    destruct (step_forth _ _ _ _ Hlinked Hstep) as (b & d' & ? & <-%(renamed_once _ _ _ renamed_silent) &
      (? & ? & ?)%IH). eauto.
  Qed.

  Lemma silently_back c' d' : Bisimilarity.silently step' c' d' -> forall c, linked_states c c' ->
    exists d, silently s c d /\ linked_states d d'.
  Proof.
    induction 1 as [|c' d' e' Hstep _ IH]; intros c Hlinked; [eauto using silently_stay|].
    destruct (step_back _ _ _ _ Hlinked Hstep) as (a & d & ? & <-%(renamed_injective _ _ _ renamed_silent) &
      (? & ? & ?)%IH).
    eauto using silently_step.
  Qed.

  Section Pairs.
    Variables (c d : configuration) (c' d' : config).
    Hypotheses (Hc : linked c c') (Hd : linked d d').

    Notation unlinked := (fun x' x => linked_states x x').
    Notation unrenamed := (fun b a => renamed a b).

    Lemma strong_iff :
      (exists R, strong_bisimulation s R /\ R (Some c) (Some d)) <-> strongly_bisimilar step' (Some c') (Some d').
    Proof.
      split; intros (R & HR & Hcd).
      - pose proof (transfer_strong _ _ _ _ step_forth step_back renamed_once R HR) as Himage.
        exists (image linked_states R). split; [|exists (Some c), (Some d); auto].
        split; [intros x y []%Himage | intros x y ? ? []%Himage]; auto.
      - exists (image unlinked R). split; [|exists (Some c'), (Some d'); auto].
        refine (transfer_strong step' (step s) unlinked unrenamed _ _ renamed_injective R _);
          eauto using step_forth, step_back.
        destruct HR. eauto.
    Qed.

    Lemma branching_iff :
      (exists R, branching_bisimulation s R /\ R (Some c) (Some d)) <-> bisimilar step' (Some c') (Some d').
    Proof.
      split; intros (R & HR & Hcd).
      - pose proof (transfer_branching _ _ _ _ step_forth step_back renamed_once _ _ _ _ renamed_silent silently_forth R
          HR) as Himage.
        exists (image linked_states R). split; [|exists (Some c), (Some d); auto].
        split; [intros x y []%Himage | intros x y ? ? []%Himage; unfold answers]; auto.
      - exists (image unlinked R). split; [|exists (Some c'), (Some d'); auto].
        refine (transfer_branching step' (step s) unlinked unrenamed _ _ renamed_injective _ _ _ _ renamed_silent
          silently_back R _);
          eauto using step_forth, step_back.
        destruct HR as [? Hmatch]. intros x y Hxy. split; [auto|]. intros ? ?. apply Hmatch, Hxy.
    Qed.
  End Pairs.

  (** ** Languages *)

  Notation linked_words := (Forall2 (numbers letters)).

  Lemma reads_forth c w d : reads s c w d -> forall c', linked c c' ->
    exists w' d', Acceptance.reads A c' w' d' /\ linked_words w w' /\ linked d d'.
  Proof.
    induction 1 as [|c d w e Halias _ IH | c d w e Hmove _ IH | c a d w e Hmove _ IH]; intros c' Hlinked.
    - eauto 6 using Acceptance.reads_nothing.
    - destruct (alias_forth _ _ _ Halias Hlinked) as (d' & Halias' & (w' & e' & ? & ?)%IH). exists ([] ++ w'), e'.
      destruct Halias'. eauto using reads_more, replaces_alias.
    - destruct (moves_forth _ _ _ _ Hmove Hlinked) as (l & d' & Hmove' & [= <-] & (w' & e' & ? & ?)%IH).
      exists ([] ++ w'), e'.
      inversion Hmove'; subst. split; [eapply reads_more; [eapply replaces_rule|]|]; eauto.
    - destruct (moves_forth _ _ _ _ Hmove Hlinked) as (l & d' & Hmove' & Hl & (w' & e' & ? & ? & ?)%IH). simpl in Hl.
      destruct (number _ a) as [i|] eqn:?; [injection Hl as <- | easy]. exists ([i] ++ w'), e'.
      inversion Hmove'; subst. split; [eapply reads_more; [eapply replaces_rule|]|]; simpl; eauto.
  Qed.

  Lemma reads_back c' w' d' : Acceptance.reads A c' w' d' -> forall c, linked c c' ->
    exists w d, reads s c w d /\ linked_words w w' /\ linked d d'.
  Proof.
    induction 1 as [c'|p X u q alpha below w' e' Hrule _ IH]; intros c Hlinked; [eauto 6 using reads_nothing|].
    inversion Hrule as [? Halias | l ? ? Halias Hin Hl]; subst.
    - destruct (alias_back _ _ _ (by_alias' _ _ _ _ below Halias) Hlinked) as (d & ? & (w & e & ? & ?)%IH).
      eauto using reads_alias.
    - destruct (moves_back _ _ _ _ (by_rule' _ _ _ _ _ below Halias Hin) Hlinked) as
        ([a|] & d & ? & Hletter & (w & e & ? & ? & ?)%IH);
        simpl in Hletter; [destruct (number _ a) eqn:?; [|easy]|]; injection Hletter as <-; injection Hl as <-.
      + exists (a :: w), e. simpl. eauto using reads_letter.
      + exists w, e. eauto using reads_silently.
  Qed.

  Variable final : option (N -> bool).
  Hypothesis Hfinal : finals_correspond s n final.

  Lemma accepts_forth c c' w : linked c c' -> accepts s c w -> exists w', linked_words w w' /\ accepted A final c' w'.
  Proof.
    intros Hlinked (q & stack & Hreads & Hend).
    destruct (reads_forth _ _ _ Hreads _ Hlinked) as (w' & [q' stack'] & ? & ? & Hq & Hstack).
    exists w'. split; [assumption|]. unfold finals_correspond in Hfinal. simpl in *.
    destruct (finals s), final; try easy.
    - exists q', stack'. rewrite <- (Hfinal _ _ Hq). auto.
    - subst. inversion Hstack. subst. exists q'. assumption.
  Qed.

  Lemma accepts_back c c' w' : linked c c' -> accepted A final c' w' -> exists w, linked_words w w' /\ accepts s c w.
  Proof.
    unfold accepts, finals_correspond in *. intros Hlinked. destruct (finals s), final; try easy;
      [intros (q' & stack' & Hreads & ?) | intros (q' & Hreads)];
      destruct (reads_back _ _ _ Hreads _ Hlinked) as (w & [q stack] & ? & ? & Hq & Hstack); exists w;
        (split; [assumption|]); exists q, stack.
    - rewrite (Hfinal _ _ Hq). auto.
    - split; [assumption|]. simpl in Hstack. now inversion Hstack.
  Qed.

  Lemma linked_words_once w w' : linked_words w w' -> forall v v', linked_words v v' -> w = v <-> w' = v'.
  Proof.
    induction 1 as [|a i ? ? Ha _ IH]; intros ? ? [|b j ? ? Hb Hrest]; try easy. specialize (IH _ _ Hrest).
    split; intros [= -> ?%IH]; f_equal; try congruence. exact (faithful_injective _ _ _ _ (proj2 (proj2 Hn)) Ha Hb).
  Qed.

  Lemma inclusion_iff c d c' d' :
    linked c c' -> linked d d' -> (forall w, accepts s c w -> accepts s d w) <->
      (forall w, accepted A final c' w -> accepted A final d' w).
  Proof.
    intros Hc Hd. split; intros Hincluded.
    - intros w' (w & Hw & (v' & Hv & ?)%Hincluded%(accepts_forth _ _ _ Hd))%(accepts_back _ _ _ Hc).
      rewrite (proj1 (linked_words_once _ _ Hw _ _ Hv) eq_refl). assumption.
    - intros w (w' & Hw & (v & Hv & ?)%Hincluded%(accepts_back _ _ _ Hd))%(accepts_forth _ _ _ Hc).
      rewrite (proj2 (linked_words_once _ _ Hw _ _ Hv) eq_refl). assumption.
  Qed.
End Meaning.

Theorem equivalent_iff s n m c d c' d' :
  are_faithful n -> translate s n = Some m -> number_config n c = Some c' -> number_config n d = Some d' ->
  equivalent s c d <-> are_equivalent m c' d'.
Proof.
  intros Hn (HA & _ & final & Hfinal & Hkind)%(translate_spec _ _ Hn) Hc%number_config_linked Hd%number_config_linked.
  unfold equivalent, are_equivalent. rewrite Hkind. unfold equivalence_of.
  destruct (relation s); [eapply branching_iff; eassumption | eapply strong_iff; eassumption|].
  pose proof (inclusion_iff _ _ _ Hn HA _ Hfinal _ _ _ _ Hc Hd) as [Hright Hright'].
  pose proof (inclusion_iff _ _ _ Hn HA _ Hfinal _ _ _ _ Hd Hc) as [Hleft Hleft'].
  split; intros Hsame; split; [apply Hright | apply Hleft | apply Hright' | apply Hleft']; apply Hsame.
Qed.
