(** Builds the terms of configurations and the rules of the statement's grammar, and marks its silent positions. *)

From Soundness Require Export Moves Exits SilentPositions.
From Soundness Require Import Summary Language.

Definition each_state (f : N -> computation handle) := fold_each (fun t p => let* h := f p in ret (put t p h)) Blank.

(** Tuples nest at most 256 deep. *)
Definition deepest_tuple := 258.

Section Building.
  Variables (A : pda) (exit_states : N -> N -> list N).

  (** The term of the stack in each of these states. [top] gets the terms of what lies below its symbol. *)
  Fixpoint stack_handles top (below : N -> computation handle) states stack : computation (table handle) :=
    match states, stack with
    | [], _ => ret Blank
    | _, [] => each_state below states
    | _, X :: rest =>
      let* lower := stack_handles top below (after_popping exit_states states X) rest in
      each_state (fun p => top p X lower) states
    end.

  Definition stack_handle top below (c : config) := let* t := stack_handles top below [fst c] (snd c) in cite t (fst c).

  Fixpoint top_handle (fuel : nat) p X (lower : table handle) :=
    match alias A p X, fuel with
    | None, _ => let* arguments := map_each (cite lower) (exit_states p X) in make (Node (Top p X) arguments)
    | Some c, S fuel => stack_handle (top_handle fuel) (cite lower) c
    | Some _, 0 => fail Internal
    end.

  Definition config_handle (bottom : empty_stack) :=
    stack_handle (top_handle deepest_tuple) (fun p => make (Node match bottom p with Some e => Exit e | None =>
      Nil end [])).

  Definition build_rule p X (rule : label * config) :=
    let variable q := make (Leaf (N.of_nat (position q (exit_states p X)))) in
    let* target := stack_handle (top_handle deepest_tuple) variable (snd rule) in ret (fst rule, target).

  Definition build_book (heads : list (N * N)) : computation rule_book :=
    let* nothing := make (Node Nil []) in
    let* built :=
      map_each (fun '(p, X) => let* own := map_each (build_rule p X) (rules A p X) in ret (p, X, own)) heads in
    let tops := group built in
    ret (fun f => match f with Exit e => [(Exits e, nothing)] | Top p X => hd [] (list_at tops p X) | _ => [] end).

  Variable silent_exits : N -> N -> list N.

  Definition top_marks p X :=
    map fst (filter (fun entry => member (snd entry) (silent_exits p X)) (numbered (exit_states p X))).

  Definition is_transient p X :=
    forallb (fun rule => is_tau (fst rule)) (rules A p X) && negb (is_empty (silent_exits p X)).

  (** Adds the rules of the reduction from languages to bisimilarity. *)
  Definition language_book (book : rule_book) letters (accepting : N -> bool) : computation rule_book :=
    let* nothing := make (Node Nil []) in
    let* accept := make (Node (Exit 0) []) in
    let dead_ends := map (fun l => (l, nothing)) (Tau :: map Letter letters) in
    ret (fun f => book f ++
      match f with
      | Top p X => if is_transient p X then [] else (if accepting p then [(Tau, accept)] else []) ++ dead_ends
      | Aux _ => []
      | _ => dead_ends
      end).
End Building.

(** No silent position is missed if those of each head [Top p X] are taken to be [marks p X]. *)
Definition marks_suffice (G : grammar) (marks : N -> N -> list N) :=
  forall marked : head -> nat -> Prop, (forall p X i, marked (Top p X) i <-> In (N.of_nat i) (marks p X)) ->
  forall f, closed_marks marked f (G f).

Section Specifications.
  Variables (D : handle -> term) (M : prepared).

  Definition builds_top top :=
    forall p X lower k, all (fun q h => D h = k q) lower -> ensures D (top p X lower) (fun h =>
      D h = stack_term M p [X] k).

  Lemma each_state_spec f (k : N -> term) states :
    (forall p, ensures D (f p) (fun h => D h = k p)) -> ensures D (each_state f states) (all (fun q h => D h = k q)).
  Proof. intros. apply fold_each_spec; [|apply all_blank]. intros. next. intros. finish. auto using all_put. Qed.

  Lemma stack_handle_spec top below k c :
    builds_top top -> (forall q, ensures D (below q) (fun h => D h = k q)) ->
    ensures D (stack_handle (exits M) top below c) (fun h => D h = stack_term M (fst c) (snd c) k).
  Proof.
    intros Htop Hbelow.
    apply ensures_bind with (P := all (fun q h => D h = stack_term M q (snd c) k)); [|intros; next; auto].
    generalize [fst c]. induction (snd c) as [|X rest IH]; intros [|p states]; try (finish; apply all_blank).
    - apply each_state_spec, Hbelow.
    - cbn [stack_handles]. next. intros lower Hlower. apply each_state_spec. intros q.
      rewrite (stack_term_app M [X] rest). apply Htop, Hlower.
  Qed.

  Lemma top_handle_spec fuel : builds_top (top_handle M (exits M) fuel).
  Proof.
    induction fuel as [|fuel IH]; intros p X lower k Hlower; cbn [top_handle];
      destruct (alias M p X) as [[q alpha]|] eqn:Hp.
    1: finish.
    2: rewrite (stack_term_alias _ _ _ _ _ _ _ Hp), app_nil_r; apply (stack_handle_spec _ _ _ (q, alpha) IH); intros;
      next; auto.
    all: by_spec map_each_spec; [intros; apply cite_spec|]; intros hs Hhs; next; intros h ->.
    all: rewrite stack_term_plain by assumption; simpl; f_equal;
      apply Forall2_maps, (Forall2_weaken _ _ _ _ Hhs), Hlower.
  Qed.

  Lemma config_handle_spec bottom c :
    ensures D (config_handle M (exits M) bottom c) (fun h => D h = config_term M bottom c).
  Proof.
    apply stack_handle_spec; [apply top_handle_spec|]. intros q. next. intros h ->. unfold bottom_term.
    destruct (bottom q); reflexivity.
  Qed.

  Lemma build_rule_spec p X rule :
    ensures D (build_rule M (exits M) p X rule) (fun r => (fst r, D (snd r)) = (fst rule, rule_term M p X (snd rule))).
  Proof.
    unfold build_rule.
    by_spec (stack_handle_spec _ _ (fun q => Var (position q (exits M p X)))); [apply top_handle_spec|..].
    - intros q. next. intros h ->. simpl. rewrite Nat2N.id. reflexivity.
    - intros h Hh. finish. simpl. rewrite Hh. reflexivity.
  Qed.

  Lemma build_book_spec heads :
    lists_heads M heads -> ensures D (build_book M (exits M) heads) (fun book =>
      lists_rules D book (statement_grammar M)).
  Proof.
    intros Hheads. unfold build_book. next. intros nothing Hnothing.
    by_spec (map_each_spec D (fun key built => fst built = key /\
      rule_terms D (snd built) = statement_grammar M (Top (fst key) (snd key)))).
    - intros [p X] _. by_spec map_each_spec; [intros; apply build_rule_spec|]. intros own Hown. finish.
      split; [reflexivity | apply Forall2_maps, Hown].
    - intros built Hbuilt. finish. intros [|e|p X|]; try reflexivity; [simpl; rewrite Hnothing; reflexivity|].
      pose proof (group_spec built p X) as Hgroup. destruct (list_at (group built) p X) as [|own others].
      + simpl. destruct (rules M p X) as [|rule] eqn:Hrules; [reflexivity|].
        destruct (Forall2_left _ _ _ (p, X) Hbuilt) as ([? own] & Hown & Hkey & _).
        * apply Hheads. right. exists rule. rewrite Hrules. apply in_eq.
        * simpl in Hkey. subst. now apply Hgroup in Hown.
      + destruct (Forall2_right _ _ _ (p, X, own) Hbuilt) as (? & _ & <- & ?); [apply Hgroup, in_eq | auto].
  Qed.

  Variable silent_exits : N -> N -> list N.

  Lemma language_book_spec book letters accepting :
    lists_rules D book (statement_grammar M) ->
    ensures D (language_book M silent_exits book letters accepting)
      (fun book => lists_rules D book (language_grammar M letters accepting (is_transient M silent_exits))).
  Proof.
    intros Hbook. unfold language_book. next. intros nothing Hnothing. next. intros accept Haccept. finish. intros f.
    assert (Hends : to_nil letters = rule_terms D (map (fun l => (l, nothing)) (Tau :: map Letter letters))).
    { unfold rule_terms. rewrite map_map. cbn [fst snd]. rewrite Hnothing. reflexivity. }
    unfold language_grammar, rule_terms. rewrite map_app. f_equal; [apply Hbook|]. destruct f as [| |p X|]; auto.
    cbn [added_rules]. destruct (is_transient _ _ _ _); [reflexivity|]. rewrite map_app. f_equal; [|assumption].
    destruct (accepting p); simpl; rewrite ?Haccept; reflexivity.
  Qed.

  Hypothesis Hsilent : closed_exits M (eq Tau) silent_exits.

  Lemma statement_marks_suffice : marks_suffice (statement_grammar M) (top_marks (exits M) silent_exits).
  Proof.
    intros marked Hmarked [|e|p X|]; try easy; [intros r i [[=] | []]|].
    apply silent_exits_close_marks with silent_exits; [assumption|]. clear p X. intros p X i.
    rewrite Hmarked. unfold top_marks. rewrite in_map_iff. split.
    - intros ([? q] & Hi & [Hq%numbered_spec ?%member_spec]%filter_In). simpl in *. subst. rewrite Nat2N.id in Hq.
      eauto.
    - intros (q & ? & ?). exists (N.of_nat i, q). rewrite filter_In, numbered_spec, member_spec, Nat2N.id. auto.
  Qed.

  Lemma language_marks_suffice letters accepting transient :
    marks_suffice (language_grammar M letters accepting transient) (top_marks (exits M) silent_exits).
  Proof.
    intros marked Hmarked f r i [Hown | Hadded]%in_app_or; [eapply statement_marks_suffice; eassumption|].
    apply in_added_rules in Hadded as [[-> _] | (? & ? & _ & _ & _ & ->)]; inversion 1 as [|? ? [|]]; discriminate.
  Qed.
End Specifications.
