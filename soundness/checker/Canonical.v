(** What section 1 of spec.md asks of a statement beyond [well_formed]: its limits, and that its text is canonical.
    These tests only refuse more, so nothing is proved of them. *)

From Soundness Require Import Tables Index Lines.

Definition most_symbols := (2 ^ 25)%N.
Definition most_selectors := 9999%N.

(** No number within the limits has more digits. Longer ones are not evaluated. *)
Definition most_digits := 8%N.

Definition key_of_text (t : text) := map to_N t.

Definition same_word v w := match v, w with Bare t, Bare u | Quoted t, Quoted u => same_text t u | _, _ => false end.

Definition same_options {A} (same : A -> A -> bool) a b :=
  match a, b with Some a, Some b => same a b | None, None => true | _, _ => false end.

Fixpoint same_item (i j : item) :=
  let '(Item name components power) := i in
  let '(Item name' components' power') := j in
  same_options same_word name name' && same_lists (same_lists same_item) components components' &&
    same_options same_text power power'.

(** Adds the processes inside an item, at every depth. *)
Fixpoint add_inner (i : item) (others : list process) : list process :=
  let (_, components, _) := i in fold_right (fun P others => P :: fold_right add_inner others P) others components.

Definition with_inner (outer : list process) := add_inner (Item None outer None) [].

Definition claim_sides s := flat_map (fun c => [left_side c; right_side c]) (claims s).
Definition start_process s := match start s with Some P => [P] | None => [] end.

(** Every process of the statement, but for the left sides of its rules. *)
Definition all_processes s :=
  with_inner (start_process s ++ flat_map snd (constants s) ++ claim_sides s ++ map target (rules s)).

Definition bounded_value (digits : text) :=
  if (count digits <=? most_digits)%N then value digits else N.succ most_symbols.

(** The highest selector that a term of a grammar needs. *)
Definition selectors_needed (P : process) :=
  match P with
  | [Item (Some f) arguments _] => if is_numeral f then bounded_value (spelling f) else count arguments
  | _ => 0%N
  end.

Definition highest_selector s :=
  fold_left (fun n P => N.max n (selectors_needed P)) (map source (rules s) ++ all_processes s) 1%N.

Definition is_within_limits s :=
  let add_copies n (i : item) := match i with Item _ _ (Some digits) => (bounded_value digits + n)%N | _ => n end in
  (fold_left (fun n P => fold_left add_copies P n) (all_processes s) 0 <=? most_symbols)%N &&
  (match notation s with Grammar => highest_selector s | _ => count (selectors s) end <=? most_selectors)%N.

Definition has_curly_quote t :=
  existsb (fun c => (c =? 0x201C) || (c =? 0x201D) || (c =? 0x201E) || (c =? 0x2018))%N (characters 0 0 0 t).

(** A word is quoted exactly if it must be. *)
Definition is_quoted_unless (may_be_bare : word -> bool) w :=
  match w with
  | Bare t => negb (has_curly_quote t)
  | Quoted t => negb (may_be_bare (Bare t)) || has_curly_quote t
  end.

Definition is_canonical_name (numerals_are_special : bool) w :=
  negb (is_eps w) && is_quoted_unless (fun v =>
    spelled_name v && negb (is_eps v) && negb (numerals_are_special && is_numeral v)) w.

Definition is_canonical_label w :=
  if is_tau w then is_one_of ["tau"] w else is_quoted_unless (fun v => spelled ends_label v && negb (is_tau v)) w.

Fixpoint has_longest_runs (stack : list item) :=
  match stack with
  | Item name components _ :: (Item name' components' _ :: _) as rest =>
    negb (same_item (Item name components None) (Item name' components' None)) && has_longest_runs rest
  | _ => true
  end.

Section Canonical.
  Variable s : statement.

  Definition is_canonical_state := is_canonical_name (has_selectors s).

  Definition fits_selectors (components : list process) :=
    (count components <=? count (selectors s))%N && match finals s with Some _ => false | None => true end.

  Definition is_canonical_stack (stack : list item) :=
    has_longest_runs stack &&
    forallb (fun '(Item name components power) =>
      match name with Some X => is_canonical_name false X | None => fits_selectors components end &&
      if_any (fun digits => negb (same_text digits "1")) power) stack.

  Definition is_canonical_process (P : process) :=
    match notation s, P with
    | Pda, Item (Some p) _ _ :: stack =>
      is_canonical_state p && is_canonical_stack stack &&
      match stack with Item None _ _ :: _ => is_nil s p || existsb (same_word p) (selectors s) | _ => true end
    | Stateless, [Item (Some X) _ None] => is_one_of ["eps"] X || is_canonical_name false X
    | Grammar, [Item (Some f) _ _] => is_canonical_name true f
    | _, _ => is_canonical_stack P
    end.

  (** In a grammar, each function has one arity, and a rule uses only its own parameters. *)
  Definition has_arities (processes : list process) :=
    let call_in P :=
      match P with
      | [Item (Some f) arguments _] => if is_numeral f then [] else [(key_of_text (spelling f), count arguments)]
      | _ => []
      end in
    let calls := flat_map call_in processes in
    let arities := fold_left (fun known '(f, arity) => insert f arity known) calls Vacant in
    let is_parameter_below arity (P : process) :=
      match P with [Item (Some w) _ _] => negb (is_numeral w) || (value (spelling w) <=? arity)%N | _ => true end in
    forallb (fun '(f, arity) => default 0 (search f arities) =? arity)%N calls &&
    forallb (fun r => forallb (is_parameter_below (selectors_needed (source r))) (with_inner [target r])) (rules s).

  Definition is_canonical :=
    let processes := map source (rules s) ++ all_processes s in
    forallb is_canonical_process processes &&
    forallb (fun r => is_canonical_label (label r)) (rules s) &&
    forallb is_canonical_state (selectors s) &&
    if_any (fun states => forallb is_canonical_state states && ascending states) (finals s) &&
    forallb (fun c => is_canonical_name false (fst c) && fits_selectors (snd c)) (constants s) &&
    forallb (fun c => is_canonical_name false (claim_name c)) (claims s) &&
    match notation s with Grammar => has_arities processes | _ => true end.
End Canonical.
