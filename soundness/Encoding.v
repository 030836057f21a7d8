(** The grammar of a pushdown automaton, in which a head has one argument per exit. *)

From Soundness Require Import Morphisms Auxiliary.
From Soundness Require Export Pushdown.

(** By the sets [exits], the stack [alpha] can be popped from state [p] to state [r]. *)
Fixpoint leaves (exits : N -> N -> list N) p alpha r :=
  match alpha with
  | [] => p = r
  | X :: beta => exists q, In q (exits p X) /\ leaves exits q beta r
  end.

(** [exits] is closed under the aliases and the rules with a [usable] label. The checker takes the
    least such sets, and any will do. *)
Definition closed_exits M (usable : label -> Prop) exits :=
  forall p X q alpha r,
    alias M p X = Some (q, alpha) \/ (exists l, usable l /\ In (l, (q, alpha)) (rules M p X)) ->
    leaves exits q alpha r -> In r (exits p X).

(** What the checker knows of a statement before it reads a proof. *)
Record prepared := {
  automaton :> pda;
  exits : N -> N -> list N;
  depth : N -> nat;
  exits_closed : closed_exits automaton (fun _ => True) exits;
  tuples_nest : well_nested automaton depth }.

Fixpoint position (q : N) (states : list N) :=
  match states with
  | [] => 0
  | p :: rest => if (q =? p)%N then 0 else S (position q rest)
  end.

Fixpoint stack_with (top : N -> N -> (N -> term) -> term) p alpha (below : N -> term) :=
  match alpha with
  | [] => below p
  | X :: beta => top p X (fun q => stack_with top q beta below)
  end.

Lemma position_correct q states : In q states -> nth_error states (position q states) = Some q.
Proof.
  induction states as [|p rest IH]; simpl; [easy|].
  destruct (N.eqb_spec q p); simpl; intuition congruence.
Qed.

Lemma leaves_app sets alpha beta r : forall p,
  leaves sets p (alpha ++ beta) r -> exists q, leaves sets p alpha q /\ leaves sets q beta r.
Proof. induction alpha as [|X alpha IH]; simpl; [eauto|]. intros p (q & ? & (? & ? & ?)%IH). eauto. Qed.

Lemma leaves_alias M usable sets p X q alpha beta r :
  closed_exits M usable sets -> alias M p X = Some (q, alpha) ->
  leaves sets q (alpha ++ beta) r -> leaves sets p (X :: beta) r.
Proof. intros Hclosed ? (s & ? & ?)%leaves_app. exists s. eauto. Qed.

Section Encoding.
  Variable M : prepared.

  Fixpoint top_term (fuel : nat) p X (below : N -> term) :=
    match fuel, alias M p X with
    | 0, _ => nil_term
    | S rest, Some (q, alpha) => stack_with (top_term rest) q alpha below
    | S _, None => App (Top p X) (map below (exits M p X))
    end.

  (** The term of [p alpha], with [below q] for the empty stack in state [q]. The lemmas
      [stack_term_plain] and [stack_term_alias] give it without the fuel. *)
  Definition stack_term := stack_with (fun p X => top_term (S (depth M X)) p X).

  Definition rule_term p X (target : config) :=
    stack_term (fst target) (snd target) (fun q => Var (position q (exits M p X))).

  Definition statement_grammar : grammar := fun f =>
    match f with
    | Exit e => [(Exits e, nil_term)]
    | Top p X => map (fun rule => (fst rule, rule_term p X (snd rule))) (rules M p X)
    | _ => []
    end.

  Definition bottom_term (bottom : empty_stack) p :=
    match bottom p with Some e => App (Exit e) [] | None => nil_term end.

  Definition config_term bottom (c : config) := stack_term (fst c) (snd c) (bottom_term bottom).

  Definition agree_at (top top' : N -> N -> (N -> term) -> term) X :=
    forall p k k', (forall q, k q = k' q) -> top p X k = top' p X k'.

  Lemma stack_with_ext top top' k k' alpha :
    (forall X, In X alpha -> agree_at top top' X) -> (forall q, k q = k' q) ->
    forall p, stack_with top p alpha k = stack_with top' p alpha k'.
  Proof. induction alpha; simpl; intros Htop ? p; [|apply Htop]; auto. Qed.

  Lemma enough_fuel n : forall m X, depth M X < n -> depth M X < m -> agree_at (top_term n) (top_term m) X.
  Proof.
    induction n as [|n IH]; intros [|m] X ? ? p k k' ?; try lia. simpl.
    destruct (alias M p X) as [[q alpha]|] eqn:Hp; [|f_equal; apply map_ext; assumption].
    apply stack_with_ext; [|assumption]. intros Y ?%(tuples_nest M _ _ _ _ _ Hp). apply IH; lia.
  Qed.

  Lemma stack_term_app alpha beta k : forall p,
    stack_term p (alpha ++ beta) k = stack_term p alpha (fun q => stack_term q beta k).
  Proof. induction alpha as [|X alpha IH]; intros p; [reflexivity|]. apply (enough_fuel (S _) (S _)); auto. Qed.

  Lemma stack_term_plain p X beta k :
    alias M p X = None -> stack_term p (X :: beta) k = App (Top p X) (map (fun q => stack_term q beta k) (exits M p X)).
  Proof. intros Hp. unfold stack_term at 1. simpl. rewrite Hp. reflexivity. Qed.

  Lemma stack_term_alias p X q alpha beta k :
    alias M p X = Some (q, alpha) -> stack_term p (X :: beta) k = stack_term q (alpha ++ beta) k.
  Proof.
    intros Hp. rewrite stack_term_app. unfold stack_term at 1. simpl. rewrite Hp.
    apply stack_with_ext; [|reflexivity].
    intros Y ?%(tuples_nest M _ _ _ _ _ Hp). apply (enough_fuel _ (S (depth M Y))); lia.
  Qed.

  Definition on_stacks P := stack_induction M (depth M) P (tuples_nest M).

  (** Only the states in which the stack can be popped matter: the other arguments may be dropped. *)
  Lemma substitute_stack_term sigma k k' p alpha :
    (forall r, leaves (exits M) p alpha r -> substitute sigma (k r) = k' r) ->
    substitute sigma (stack_term p alpha k) = stack_term p alpha k'.
  Proof.
    revert p alpha. refine (on_stacks _ _ _ _).
    - intros p Hk. apply Hk. reflexivity.
    - intros p X beta Hp IH Hk. rewrite !stack_term_plain by assumption. simpl in *.
      rewrite map_map. f_equal. apply map_ext_in. eauto.
    - intros p X q alpha beta Hp IH Hk. rewrite !(stack_term_alias _ _ _ _ _ _ Hp).
      eauto using leaves_alias, exits_closed.
  Qed.

  Lemma rule_term_instance p X l q alpha beta k :
    In (l, (q, alpha)) (rules M p X) ->
    substitute (argument (map (fun r => stack_term r beta k) (exits M p X))) (rule_term p X (q, alpha))
    = stack_term q (alpha ++ beta) k.
  Proof.
    intros Hrule. rewrite stack_term_app. apply substitute_stack_term. intros r Hr.
    apply nth_error_nth, (map_nth_error (fun r => stack_term r beta k)), position_correct.
    apply (exits_closed M p X q alpha); eauto.
  Qed.

  Lemma rule_gives_move G p X l q alpha beta k :
    incl (statement_grammar (Top p X)) (G (Top p X)) -> alias M p X = None -> In (l, (q, alpha)) (rules M p X) ->
    move G (stack_term p (X :: beta) k) l (stack_term q (alpha ++ beta) k).
  Proof.
    intros HG Hp Hrule. rewrite stack_term_plain, <- (rule_term_instance _ _ _ _ _ _ _ Hrule) by assumption.
    apply by_rule, HG, in_map_iff. exists (l, (q, alpha)). auto.
  Qed.

  Definition state_term bottom (c : option config) :=
    match c with Some c => config_term bottom c | None => nil_term end.

  Lemma step_gives_move bottom c a d :
    step M bottom c a d -> move statement_grammar (state_term bottom c) a (state_term bottom d).
  Proof.
    induction 1 as [| ? ? ? ? ? ? ? Hp | p e Hp]; unfold state_term, config_term; cbn [fst snd].
    - auto using rule_gives_move, incl_refl.
    - rewrite (stack_term_alias _ _ _ _ _ _ Hp). assumption.
    - unfold stack_term, stack_with, bottom_term. rewrite Hp. apply (by_rule _ _ _ _ nil_term). left. reflexivity.
  Qed.

  Lemma move_gives_step bottom a u : forall p beta,
    move statement_grammar (stack_term p beta (bottom_term bottom)) a u ->
    exists d, step M bottom (Some (p, beta)) a d /\ u = state_term bottom d.
  Proof.
    refine (on_stacks _ _ _ _).
    - intros p. unfold stack_term, stack_with, bottom_term.
      destruct (bottom p) eqn:Hp; intros (l & r & Hrule & -> & ->)%move_of_app; [|destruct Hrule].
      destruct Hrule as [[= <- <-] | []]. exists None. auto using step_exit.
    - intros p X beta Hp _. rewrite stack_term_plain by assumption.
      intros (l & r & ([? [q alpha]] & [= <- <-] & Hrule)%in_map_iff & -> & ->)%move_of_app.
      exists (Some (q, alpha ++ beta)). split; [apply step_rule | eapply rule_term_instance]; eassumption.
    - intros p X q alpha beta Hp IH. rewrite (stack_term_alias _ _ _ _ _ _ Hp).
      intros (d & ? & ?)%IH. eauto using step_alias.
  Qed.

  Lemma encoding_is_morphism bottom :
    morphism (step M bottom) (move statement_grammar) (fun _ => True) (state_term bottom).
  Proof.
    split; [auto using step_gives_move|]. intros [[p beta]|] a u _; [apply move_gives_step|].
    intros (? & ? & [] & _)%move_of_app.
  Qed.

  Theorem config_bisimilar_to_term bottom c :
    strongly_bisimilar (side_by_side (step M bottom) (move statement_grammar))
      (inl (Some c)) (inr (config_term bottom c)).
  Proof. exact (bisimilar_to_image _ _ _ (encoding_is_morphism bottom) (Some c)). Qed.

  Corollary configs_bisimilar_iff_terms bottom c d :
    bisimilar (step M bottom) (Some c) (Some d) <->
    bisimilar (move statement_grammar) (config_term bottom c) (config_term bottom d).
  Proof. exact (morphism_bisimilar _ _ _ _ (encoding_is_morphism bottom) (Some c) (Some d) I I). Qed.

  Lemma stack_term_heads (P : term -> Prop) k :
    (forall p X ts, Forall P ts -> P (App (Top p X) ts)) -> (forall q, P (k q)) ->
    forall p alpha, P (stack_term p alpha k).
  Proof.
    intros Htop Hk. refine (on_stacks _ Hk _ _).
    - intros. rewrite stack_term_plain by assumption. apply Htop, Forall_map, Forall_forall. auto.
    - intros p X q alpha beta Hp. rewrite (stack_term_alias _ _ _ _ _ _ Hp). auto.
  Qed.

  Lemma config_term_closed bottom c : closed_over in_statement (config_term bottom c).
  Proof.
    unfold config_term. apply stack_term_heads; [constructor; easy|].
    intros q. unfold bottom_term. destruct (bottom q); repeat constructor.
  Qed.

  Lemma statement_self_contained : self_contained statement_grammar in_statement.
  Proof.
    split; [exact I|]. intros [|e|p X|] l r _; [easy | | | easy].
    - intros [[= <- <-] | []]. repeat constructor.
    - intros (rule & [= <- <-] & _)%in_map_iff. unfold rule_term. apply stack_term_heads; constructor; easy.
  Qed.
End Encoding.
