(** The reduction of language equivalence to bisimilarity. *)

From Soundness Require Import Auxiliary Encoding Acceptance.

Definition exit_term := App (Exit 0) [].

(** The term has a path whose visible labels are the word and then the exit. *)
Inductive announces (G : grammar) : term -> list N -> Prop :=
| announces_now t u : move G t (Exits 0) u -> announces G t []
| announces_later t a v u w : move G t a u -> spells a = Some v -> announces G u w -> announces G t (v ++ w).

Lemma announces_silently G s t w : silently (move G) s t -> announces G t w -> announces G s w.
Proof. induction 1 as [|s r]; intros; [|apply (announces_later G s tau [] r)]; auto. Qed.

Lemma bisimilar_announces G s w : announces G s w -> forall t, bisimilar (move G) s t -> announces G t w.
Proof.
  induction 1 as [s s' Hmove | s a v s' w Hmove Ha _ IH]; intros t Hst;
    destruct (bisimilar_answers _ _ _ _ _ Hst Hmove) as [[Htau ?] | (u & t' & ? & _ & ? & ?)];
    try discriminate; [| subst; injection Ha as <-; auto |]; eauto using announces_silently, announces.
Qed.

Section Reduction.
  (** [accepting] marks the odd copies, if there are any, and [ends] the states whose empty stack accepts. *)
  Variables (M : prepared) (letters : list N) (accepting ends : N -> bool) (transient : N -> N -> bool).

  Definition to_nil := map (fun l => (l, nil_term)) (Tau :: map Letter letters).

  Definition added_rules f :=
    match f with
    | Top p X => if transient p X then [] else (if accepting p then [(Tau, exit_term)] else []) ++ to_nil
    | Aux _ => []
    | _ => to_nil
    end.

  Definition language_grammar : grammar := fun f => statement_grammar M f ++ added_rules f.
  Definition language_bottom : empty_stack := fun p => if ends p then Some 0%N else None.

  Definition accepts c w :=
    exists q beta, reads M c w (q, beta) /\ (accepting q = true \/ (beta = [] /\ ends q = true)).

  (** Of a transient head, soundness needs only that it can be popped silently. *)
  Definition pops_silently := forall p X, transient p X = true -> by_empty_stack M (p, [X]) [].
  Definition no_rule_exits (A : pda) := forall p X e c, ~ In (Exits e, c) (rules A p X).

  Hypothesis Htransient : pops_silently.
  Hypothesis Hlabels : no_rule_exits M.
  Hypothesis Hends : forall p, accepting p = true -> ends p = true.
  Hypothesis Hremembers : forall p X q alpha, replaces M p X [] (q, alpha) -> accepting p = true -> accepting q = true.

  Notation G := language_grammar.
  Notation term_of p beta := (stack_term M p beta (bottom_term language_bottom)).

  Lemma in_to_nil l r : In (l, r) to_nil -> r = nil_term /\ l <> Exits 0.
  Proof. intros (? & [= <- <-] & [<- | (? & <- & _)%in_map_iff])%in_map_iff; easy. Qed.

  Lemma in_added_rules f l r :
    In (l, r) (added_rules f) ->
    (r = nil_term /\ l <> Exits 0) \/ exists p X, f = Top p X /\ accepting p = true /\ l = Tau /\ r = exit_term.
  Proof.
    destruct f as [| |p X|]; cbn [added_rules]; auto using in_to_nil; [|easy].
    destruct (transient p X); [easy|]. intros [Hin | ?]%in_app_or; [|auto using in_to_nil].
    destruct (accepting p) eqn:Hp; [|easy]. destruct Hin as [[= <- <-] | []]. right. exists p, X. auto.
  Qed.

  Lemma move_of_nil a u : move G nil_term a u -> u = nil_term /\ a <> Exits 0.
  Proof. intros (l & r & [-> ?]%in_to_nil & -> & ->)%move_of_app. split; [reflexivity | congruence]. Qed.

  Lemma nil_announces_nothing w : ~ announces G nil_term w.
  Proof.
    remember nil_term as t. induction 1 as [? ? Hmove | ? ? ? ? ? Hmove]; subst; apply move_of_nil in Hmove; tauto.
  Qed.

  Lemma move_of_exit a u : move G exit_term a u -> u = nil_term.
  Proof. intros (l & r & [[= <- <-] | [-> _]%in_to_nil] & _ & ->)%move_of_app; reflexivity. Qed.

  Lemma exit_announces w : announces G exit_term w <-> w = [].
  Proof.
    split.
    - inversion 1 as [|? ? ? ? ? Hmove _ Hrest]; subst; [reflexivity|].
      rewrite (move_of_exit _ _ Hmove) in Hrest. destruct (nil_announces_nothing _ Hrest).
    - intros ->. eapply announces_now, (by_rule G (Exit 0) [] _ nil_term). left. reflexivity.
  Qed.

  Lemma announces_before c u d w :
    reads M c u d -> announces G (term_of (fst d) (snd d)) w -> announces G (term_of (fst c) (snd c)) (u ++ w).
  Proof.
    induction 1 as [|p X u q alpha beta v d Hrule _ IH]; intros Hd; [assumption|]. cbn [fst snd] in *.
    rewrite <- app_assoc. inversion Hrule as [? Hp | l]; subst.
    - rewrite (stack_term_alias _ _ _ _ _ _ _ Hp). auto.
    - eapply announces_later; [apply rule_gives_move | | apply IH]; eauto. apply incl_appl, incl_refl.
  Qed.

  Lemma still_accepting c w d : reads M c w d -> w = [] -> accepting (fst c) = true -> accepting (fst d) = true.
  Proof. induction 1; [auto|]. intros [-> ->]%app_eq_nil. simpl in *. eauto. Qed.

  Lemma ends_announces p : ends p = true -> announces G (term_of p []) [].
  Proof.
    intros Hp. unfold stack_term, stack_with, bottom_term, language_bottom. rewrite Hp. now apply exit_announces.
  Qed.

  Lemma accepting_announces : forall p beta, accepting p = true -> announces G (term_of p beta) [].
  Proof.
    refine (on_stacks M _ _ _ _); [auto using ends_announces | |].
    - intros p X beta Hp IH Haccepting. destruct (transient p X) eqn:Hkind.
      + destruct (Htransient _ _ Hkind) as [q Hpop%(reads_above _ beta)].
        apply (announces_before _ _ _ [] Hpop), IH, (still_accepting _ _ _ Hpop); auto.
      + rewrite stack_term_plain by assumption.
        apply (announces_later G _ tau [] exit_term); [| reflexivity | now apply exit_announces].
        apply (by_rule G _ _ Tau exit_term), in_or_app. right. simpl. rewrite Hkind, Haccepting. left. reflexivity.
    - intros p X q alpha beta Hp. rewrite (stack_term_alias _ _ _ _ _ _ _ Hp). eauto using replaces_alias.
  Qed.

  Lemma accepts_before c u d w : reads M c u d -> accepts d w -> accepts c (u ++ w).
  Proof. intros ? (q & beta & ? & ?). exists q, beta. eauto using reads_trans. Qed.

  (** A move is one to nil, or marks acceptance, or is the automaton's own. *)
  Lemma move_of_config a u : forall p beta,
    move G (term_of p beta) a u ->
    (u = nil_term /\ a <> Exits 0) \/
    (accepts (p, beta) [] /\ (u = nil_term \/ (a = tau /\ u = exit_term))) \/
    exists v q gamma, spells a = Some v /\ reads M (p, beta) v (q, gamma) /\ u = term_of q gamma.
  Proof.
    refine (on_stacks M _ _ _ _).
    - intros p. unfold stack_term at 1, stack_with, bottom_term at 1, language_bottom at 1.
      destruct (ends p) eqn:Hp; [|auto using move_of_nil]. intros ?%move_of_exit. right. left.
      split; [exists p, []|]; auto using reads_nothing.
    - intros p X beta Hp _. rewrite stack_term_plain by assumption.
      intros (l & r & [Hown | Hadded]%in_app_or & -> & ->)%move_of_app.
      + apply in_map_iff in Hown as ([k [q alpha]] & [= -> <-] & Hrule). right. right.
        assert (exists v, spells l = Some v) as [v ?] by (destruct l; simpl; eauto; destruct (Hlabels _ _ _ _ Hrule)).
        exists v, q, (alpha ++ beta). eauto 6 using reads_once, replaces_rule, rule_term_instance.
      + apply in_added_rules in Hadded as [[-> ?] | (? & ? & [= <- <-] & ? & -> & ->)].
        * left. split; [reflexivity | congruence].
        * right. left. split; [exists p, (X :: beta)|]; auto using reads_nothing.
    - intros p X q alpha beta Hp IH. rewrite (stack_term_alias _ _ _ _ _ _ _ Hp).
      pose proof (reads_once _ _ _ _ _ _ beta (replaces_alias _ _ _ _ Hp)) as Hsame.
      intros [? | [[Hq ?] | (v & r & gamma & ? & Hq & ?)]]%IH; [auto | |].
      + pose proof (accepts_before _ _ _ _ Hsame Hq). auto.
      + pose proof (reads_trans _ _ _ _ _ _ Hsame Hq). eauto 8.
  Qed.

  Theorem accepts_iff_announces c w : accepts c w <-> announces G (config_term M language_bottom c) w.
  Proof.
    split.
    - intros (q & beta & Hreads & Hq). rewrite <- (app_nil_r w). apply (announces_before _ _ _ _ Hreads).
      destruct Hq as [? | [-> ?]]; auto using accepting_announces, ends_announces.
    - remember (config_term M language_bottom c) as t eqn:Ht. intros Hw. revert c Ht.
      induction Hw as [t u Hmove | t a v u w Hmove Ha Hrest IH]; intros [p beta] ->; apply move_of_config in Hmove.
      + destruct Hmove as [[] | [[] | (? & ? & ? & [=] & _)]]; easy.
      + destruct Hmove as [[-> _] | [[? [-> | [-> ->]]] | (v' & q & gamma & ? & ? & ->)]].
        1, 2: destruct (nil_announces_nothing _ Hrest).
        * apply exit_announces in Hrest as ->. injection Ha as <-. assumption.
        * replace v with v' by congruence. apply accepts_before with (q, gamma); auto.
  Qed.

  Theorem reduction_sound c d w :
    bisimilar (move G) (config_term M language_bottom c) (config_term M language_bottom d) ->
    accepts c w <-> accepts d w.
  Proof. intros. rewrite !accepts_iff_announces. split; eauto using bisimilar_announces, @bisimilar_sym. Qed.

  Lemma language_self_contained : self_contained G in_statement.
  Proof.
    split; [exact I|]. intros f l r Hf [Hown | Hadded]%in_app_or; [eapply statement_self_contained; eassumption|].
    apply in_added_rules in Hadded as [[-> _] | (? & ? & _ & _ & _ & ->)]; repeat constructor.
  Qed.
End Reduction.
