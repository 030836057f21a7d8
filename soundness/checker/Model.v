(** An automaton whose states, symbols and letters are numbers, and what is computed once for all its claims. *)

From Soundness Require Import Strong Language.
From Soundness Require Export Load Book CheckWord.

Inductive equivalence :=
| Branching_bisimilarity (bottom : empty_stack)
| Strong_bisimilarity (bottom : empty_stack)
| Same_language (final : option (N -> bool)).

(** [heads] lists each head with a rule or an alias. Of the other fields, soundness asks nothing. *)
Record model := {
  machine : pda;
  heads : list (N * N);
  compared_by : equivalence;
  nesting : N -> N;
  state_count : N;
  symbol_count : N;
  letter_count : N }.

Definition are_equivalent m c d :=
  match compared_by m with
  | Branching_bisimilarity bottom => bisimilar (step (machine m) bottom) (Some c) (Some d)
  | Strong_bisimilarity bottom => strongly_bisimilar (step (machine m) bottom) (Some c) (Some d)
  | Same_language final => forall w, accepted (machine m) final c w <-> accepted (machine m) final d w
  end.

Section Model.
  Variable m : model.

  (** The automaton that a proof speaks of: without a silent label, or with two copies of each state, or as it is. *)
  Definition working :=
    match compared_by m with
    | Strong_bisimilarity _ => loud (machine m)
    | Same_language (Some final) => copies (machine m) final
    | _ => machine m
    end.

  Definition has_copies := match compared_by m with Same_language (Some _) => true | _ => false end.

  Definition working_heads :=
    if has_copies then flat_map (fun '(p, X) => [(N.double p, X); (N.succ_double p, X)]) (heads m) else heads m.

  Definition working_config (c : config) :=
    match compared_by m with Same_language (Some final) => (enter final (fst c) false, snd c) | _ => c end.

  Definition accepting p := has_copies && N.odd p.
  Definition ends p := negb has_copies || N.odd p.

  Definition working_bottom :=
    match compared_by m with Branching_bisimilarity bottom | Strong_bisimilarity bottom => bottom | _ =>
      language_bottom ends end.

  Definition is_sane_head (key : N * N) :=
    let (p, X) := key in
    match alias working p X with
    | Some (_, alpha) => is_empty (rules working p X) && forallb (fun Y => nesting m Y <? nesting m X)%N alpha
    | None => forallb (fun rule => match fst rule with Exits _ => false | _ => true end) (rules working p X)
    end.

  Definition is_sane :=
    forallb is_sane_head working_heads &&
    (negb has_copies || forallb (fun '(p, X) => negb (is_some (alias (machine m) p X))) (heads m)).

  Record session := {
    exit_states : N -> N -> list N;
    silent_exits : N -> N -> list N;
    (** The grammar of section 3 of spec.md. *)
    statement_book : rule_book;
    (** The same, with the rules of section 9.2 under `relation language`. *)
    reduced_book : rule_book }.

  Definition all_letters := map N.of_nat (seq 0 (N.to_nat (letter_count m))).

  Definition prepare : computation session :=
    require is_sane Internal ;;
    let* sets := expect (find_exits working working_heads (fun _ => true)) Internal in
    let* silent := expect (find_exits working working_heads is_tau) Internal in
    let* book := build_book working sets working_heads in
    let* reduced :=
      match compared_by m with Same_language _ => language_book working silent book all_letters accepting | _ =>
        ret book end in
    ret (Build_session sets silent book reduced).

  Definition names_of (s : session) :=
    let is_state p := (p <? state_count m)%N in
    {| arity_of f :=
         match f with
         | Nil => Some 0%N
         | Exit p => if is_state p then Some 0%N else None
         | Top p X =>
           if is_state (if has_copies then N.div2 p else p) && (X <? symbol_count m)%N &&
             negb (is_some (alias working p X))
           then Some (count (exit_states s p X)) else None
         | Aux _ => None
         end;
       label_of l :=
         if match l with Tau => true | Letter a => (a <? letter_count m)%N | Exits p => is_state p end
         then Some match compared_by m with Strong_bisimilarity _ => loud_label l | _ => l end else None |}.

  Definition claim_handle (s : session) c := config_handle working (exit_states s) working_bottom (working_config c).

  Hypothesis Hheads : lists_heads (machine m) (heads m).

  Lemma working_heads_listed : lists_heads working working_heads.
  Proof.
    unfold working, working_heads, has_copies. destruct (compared_by m) as [| |[final|]]; try assumption; intros p X.
    - intros [? | [? (rule & _ & ?)%in_map_iff]]; apply Hheads; eauto.
    - intros [[? [=]] | [? (rule & _ & ?)%in_map_iff]]. apply in_flat_map. exists (N.div2 p, X).
      split; [apply Hheads; eauto|].
      destruct p as [|[]]; simpl; auto.
  Qed.

  Section Sane.
    Hypothesis Hsane : is_sane = true.

    Lemma sane_head p X :
      (exists c, alias working p X = Some c) \/ (exists rule, In rule (rules working p X)) ->
        is_sane_head (p, X) = true.
    Proof. apply andb_prop in Hsane as [Hall _]. rewrite forallb_forall in Hall. auto using working_heads_listed. Qed.

    Lemma sane_alias p X q alpha :
      alias working p X = Some (q, alpha) -> rules working p X = [] /\ forall Y, In Y alpha ->
        (nesting m Y < nesting m X)%N.
    Proof.
      intros Halias. pose proof (sane_head p X) as Hhead. unfold is_sane_head in Hhead. rewrite Halias in Hhead.
      destruct (andb_prop _ _ (Hhead ltac:(eauto))) as [? Hall]. rewrite forallb_forall in Hall.
      split; [now destruct (rules working p X) | intros Y ?%Hall%N.ltb_lt; assumption].
    Qed.

    Lemma sane_nesting : well_nested working (fun X => N.to_nat (nesting m X)).
    Proof. intros p X q alpha Y [_ Hall]%sane_alias ?%Hall. lia. Qed.

    Lemma sane_labels : no_rule_exits working.
    Proof.
      intros p X e c Hrule. pose proof (sane_head p X ltac:(eauto)) as Hhead. unfold is_sane_head in Hhead.
      destruct (alias working p X) as [[]|] eqn:Halias.
      - apply sane_alias in Halias as [Hnone _]. now rewrite Hnone in Hrule.
      - rewrite forallb_forall in Hhead. now apply Hhead in Hrule.
    Qed.

    Lemma copies_have_no_aliases p X : has_copies = true -> alias (machine m) p X = None.
    Proof.
      intros Hcopies. apply andb_prop in Hsane as [_ Hall]. rewrite Hcopies in Hall. simpl in Hall.
      rewrite forallb_forall in Hall.
      destruct (alias (machine m) p X) eqn:Halias; [|reflexivity].
      specialize (Hall (p, X) ltac:(apply Hheads; eauto)). simpl in Hall. now rewrite Halias in Hall.
    Qed.

    Lemma accepting_ends p : accepting p = true -> ends p = true.
    Proof. unfold accepting, ends. destruct has_copies; easy. Qed.

    Lemma accepting_remembers p X q alpha :
      replaces working p X [] (q, alpha) -> accepting p = true -> accepting q = true.
    Proof.
      pose proof copies_have_no_aliases as Hplain. revert Hplain. unfold accepting, working, has_copies.
      destruct (compared_by m) as [| |[final|]]; try easy.
      intros Hplain [_ Hflag]%(copy_replaces _ _ (fun p X => Hplain p X eq_refl)) ?. apply Hflag. auto.
    Qed.

    (** Acceptance by either criterion, as the reduction to bisimilarity sees it. *)
    Lemma accepted_iff_accepts (M : prepared) final c w :
      automaton M = working -> compared_by m = Same_language final ->
      accepted (machine m) final c w <-> accepts M accepting ends (working_config c) w.
    Proof.
      pose proof copies_have_no_aliases as Hplain. revert Hplain.
      unfold accepts, accepting, ends, working_config, working, has_copies.
      intros Hplain -> Hkind. rewrite Hkind in *. destruct final as [final|], c as [p alpha]; simpl.
      - rewrite (copies_accept _ final (fun p X => Hplain p X eq_refl)).
        split; intros (q & beta & ? & ?); exists q, beta; tauto.
      - split; [intros [q ?]; exists q, []; auto | intros (q & beta & ? & [[=] | [-> _]]); exists q; assumption].
    Qed.
  End Sane.

  Definition reduced_grammar (M : prepared) silent :=
    match compared_by m with
    | Same_language _ => language_grammar M all_letters accepting (is_transient M silent)
    | _ => statement_grammar M
    end.

  Record describes_session D (M : prepared) s : Prop := {
    session_sane : is_sane = true;
    session_automaton : automaton M = working;
    session_exits : exits M = exit_states s;
    silent_closed : closed_exits M (eq Tau) (silent_exits s);
    silent_real : forall p X q, In q (silent_exits s p X) -> reads M (p, [X]) [] (q, []);
    statement_listed : lists_rules D (statement_book s) (statement_grammar M);
    reduced_listed : lists_rules D (reduced_book s) (reduced_grammar M (silent_exits s)) }.

  Lemma prepare_spec D : ensures D prepare (fun s => exists M, describes_session D M s).
  Proof.
    unfold prepare. next. intros _ Hsane. next. intros sets Hsets. next. intros silent Hsilent.
    pose (M := Build_prepared working sets _
      (find_exits_closed _ _ _ _ _ Hsets working_heads_listed (fun _ _ => eq_refl)) (sane_nesting Hsane)).
    by_spec (build_book_spec D M); [exact working_heads_listed|]. intros book Hbook.
    apply ensures_bind with (P := fun reduced => lists_rules D reduced (reduced_grammar M silent)).
    { unfold reduced_grammar. destruct (compared_by m); [finish; assumption.. | apply (language_book_spec D M), Hbook].
    }
    intros reduced ?. finish. exists M. split; auto.
    - apply (find_exits_closed _ _ _ _ _ Hsilent working_heads_listed). intros ? <-. reflexivity.
    - intros p X q. apply (find_exits_silent _ _ _ _ _ _ _ Hsilent); [intros []; easy|].
      intros ? ? [] []%(sane_alias Hsane). assumption.
  Qed.

  Lemma claim_handle_spec D M s c :
    describes_session D M s -> ensures D (claim_handle s c) (fun h =>
      D h = config_term M working_bottom (working_config c)).
  Proof.
    intros Hs. unfold claim_handle. rewrite <- (session_automaton _ _ _ Hs), <- (session_exits _ _ _ Hs).
    apply config_handle_spec.
  Qed.
End Model.
