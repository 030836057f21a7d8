(** Translates a statement into an automaton on numbers, which has the same rules and aliases. *)

From Soundness Require Import Model.
From Soundness Require Import Lines Names Canonical.

Definition number_config n (c : configuration) : option config :=
  let? p := number (states n) (fst c) in let? stack := map_option (number (symbols n)) (snd c) in Some (p, stack).

Definition number_letter n (letter : option text) :=
  match letter with Some a => option_map Bisimilarity.Letter (number (letters n) a) | None => Some Tau end.

Definition number_move n (move : option text * configuration) :=
  let? l := number_letter n (fst move) in let? c := number_config n (snd move) in Some (l, c).

(** Numbers a list of heads, each with some value. *)
Definition number_entries {A B} n (number_value : A -> option B) :
  list (text * symbol * A) -> option (list (N * N * B)) :=
  map_option (fun '(p, X, a) =>
    let? p := number (states n) p in let? X := number (symbols n) X in let? b := number_value a in Some (p, X, b)).

Definition is_constant s X :=
  match X with Tuple _ => true | Named V => is_some (constant_named s V) | Stuck => false end.

Definition aliases s n :=
  flat_map (fun X => flat_map (fun p => match alias s p X with Some c => [(p, X, c)] | None =>
    [] end) (listed (states n)))
    (filter (is_constant s) (listed (symbols n))).

Definition rule_key '((p, X, (l, (q, stack))) : N * N * (Bisimilarity.label * config)) :=
  p :: X :: match l with Bisimilarity.Letter a => N.succ a | _ => 0%N end :: q :: stack.

Fixpoint keys_ascend (keys : list (list N)) :=
  match keys with
  | k :: (k' :: _) as rest => match compare_lists N.compare k k' with Lt => keys_ascend rest | _ => false end
  | _ => true
  end.

Definition bottom_of s : Pushdown.empty_stack :=
  match empty_stack s with ByState => by_state | Stop => stop | Dead => dead end.

Definition number_finals s n : option (option (N -> bool)) :=
  match finals s with
  | Some written =>
    let? final := map_option (number (states n)) (map spelling written) in
    Some (Some (has (table_of (map (fun p => (p, tt)) final))))
  | None => Some None
  end.

Definition equivalence_of s final :=
  match relation s with
  | Branching => Branching_bisimilarity (bottom_of s)
  | Strong => Strong_bisimilarity (bottom_of s)
  | Language => Same_language final
  end.

(** Fails if the rules are not in their canonical order. A tuple's name is longer than those of the symbols in it. *)
Definition translate s n : option model :=
  let? numbered_rules := number_entries n (number_move n) (transitions s) in
  let? numbered_aliases := number_entries n (number_config n) (aliases s n) in
  let? final := number_finals s n in
  let rules_by_head := group numbered_rules in
  let alias_by_head := group numbered_aliases in
  let name_lengths :=
    array_of (if is_empty numbered_aliases then [] else map (fun X => count (key_of_symbol X)) (listed (symbols n))) in
  if keys_ascend (map rule_key (firstn (length (rules s)) numbered_rules)) then
    Some {| machine := {| Pushdown.rules := list_at rules_by_head; Pushdown.alias p X :=
      hd_error (list_at alias_by_head p X) |};
            heads := keys rules_by_head ++ keys alias_by_head;
            compared_by := equivalence_of s final;
            nesting X := default 0%N (get name_lengths X);
            state_count := count (listed (states n));
            symbol_count := count (listed (symbols n));
            letter_count := count (listed (letters n)) |}
  else None.

Section Specification.
  Variables (s : statement) (n : names).

  (** The lists at corresponding heads correspond. *)
  Definition correspond {A B} (number_value : A -> option B) (named : text -> symbol -> A -> Prop) (numbered :
    N -> N -> B -> Prop) :=
    forall p X p' X', number (states n) p = Some p' -> number (symbols n) X = Some X' ->
      (forall a, named p X a -> exists b, number_value a = Some b /\ numbered p' X' b) /\
      (forall b, numbered p' X' b -> exists a, number_value a = Some b /\ named p X a).

  Record translates (A : pda) : Prop := {
    rules_correspond :
      correspond (number_move n) (fun p X move => In (p, X, move) (transitions s)) (fun p X move =>
        In move (Pushdown.rules A p X));
    aliases_correspond :
      correspond (number_config n) (fun p X c => alias s p X = Some c) (fun p X c => Pushdown.alias A p X = Some c) }.

  Definition finals_correspond (final : option (N -> bool)) :=
    match finals s, final with
    | Some written, Some is_final =>
      forall p p', number (states n) p = Some p' -> In p (map spelling written) <-> is_final p' = true
    | None, None => True
    | _, _ => False
    end.

  Hypothesis Hn : are_faithful n.

  Lemma number_entries_spec {A B} (number_value : A -> option B) named numbered :
    number_entries n number_value named = Some numbered ->
    correspond number_value (fun p X a => In (p, X, a) named) (fun p X b => In b (list_at (group numbered) p X)).
  Proof.
    intros Hall%map_option_spec p X p' X' Hp HX. setoid_rewrite group_spec. split.
    - intros a (entry & ? & Hentry)%(Forall2_left _ _ _ _ Hall). rewrite Hp, HX in Hentry. succeeds. eauto.
    - intros b ([[q Y] a] & ? & Hentry)%(Forall2_right _ _ _ _ Hall). destruct Hn as (Hstates & Hsymbols & _).
      destruct (number (states n) q) eqn:Hq, (number (symbols n) Y) eqn:HY, (number_value a) eqn:?; try easy.
      injection Hentry as -> -> ->.
      rewrite (faithful_injective _ _ _ _ Hstates Hp Hq), (faithful_injective _ _ _ _ Hsymbols HX HY). eauto.
  Qed.

  Lemma aliases_spec p X p' X' c :
    number (states n) p = Some p' -> number (symbols n) X = Some X' -> In (p, X, c) (aliases s n) <->
      alias s p X = Some c.
  Proof.
    destruct Hn as (Hstates & Hsymbols & _). intros Hp%Hstates%nth_error_In HX%Hsymbols%nth_error_In.
    unfold aliases. rewrite in_flat_map. split.
    - intros (Y & _ & (q & _ & Hin)%in_flat_map).
      destruct (alias s q Y) eqn:?; [destruct Hin as [[=] | []]; congruence | easy].
    - intros Halias. exists X. rewrite filter_In, in_flat_map.
      split; [split; [assumption|] | exists p; rewrite Halias; simpl; auto].
      destruct X; simpl in *; [destruct (constant_named s name)|..]; easy.
  Qed.

  Lemma number_finals_spec final : number_finals s n = Some final -> finals_correspond final.
  Proof.
    unfold number_finals, finals_correspond. destruct (finals s) as [written|]; [|now intros [= <-]].
    destruct (map_option _ _) as [numbers|] eqn:Hall; [apply map_option_spec in Hall | easy]. intros [= <-] p p' Hp.
    unfold has. split.
    - intros (q & ? & Hq)%(Forall2_left _ _ _ _ Hall). assert (q = p') by congruence. subst q.
      edestruct (@table_of_complete unit) as [? ->]; [apply in_map_iff; eauto | reflexivity].
    - destruct (get _ p') eqn:Hget; [intros _ | easy].
      apply table_of_sound, in_map_iff in Hget as (? & [= -> _] & (q & ? & Hq)%(Forall2_right _ _ _ _ Hall)).
      rewrite (faithful_injective _ _ _ _ (proj1 Hn) Hp Hq). assumption.
  Qed.

  Lemma translate_spec m :
    translate s n = Some m ->
    translates (machine m) /\ lists_heads (machine m) (heads m) /\
    exists final, finals_correspond final /\ compared_by m = equivalence_of s final.
  Proof.
    unfold translate. destruct (number_entries _ _ (transitions s)) as [numbered_rules|] eqn:Hrules; [|easy].
    destruct (number_entries _ _ (aliases s n)) as [numbered_aliases|] eqn:Haliases; [|easy].
    destruct (number_finals s n) as [final|] eqn:Hfinal; [|easy]. cbv zeta.
    destruct (keys_ascend _); [intros [= <-] | easy].
    cbn [machine heads compared_by]. split; [split|split; [|eauto using number_finals_spec]].
    - exact (number_entries_spec _ _ _ Hrules).
    - intros p X p' X' Hp HX. destruct (number_entries_spec _ _ _ Haliases _ _ _ _ Hp HX) as [Hforth Hback].
      cbn [Pushdown.alias].
      setoid_rewrite (fun c => aliases_spec _ _ _ _ c Hp HX) in Hforth.
      setoid_rewrite (fun c => aliases_spec _ _ _ _ c Hp HX) in Hback.
      destruct (list_at _ p' X') as [|first]; split; try easy.
      + now intros c (? & _ & [])%Hforth.
      + intros c ?. destruct (Hback first (in_eq _ _)) as (? & ? & ?). exists first. split; [congruence | reflexivity].
      + intros ? [= <-]. apply Hback, in_eq.
    - intros p X [[c Hc] | [rule Hrule]]; apply in_or_app; [right | eauto using listed_key].
      apply listed_key with c. simpl in Hc. destruct (list_at _ p X); [easy|]. injection Hc as ->. apply in_eq.
  Qed.
End Specification.
