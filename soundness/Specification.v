(** * What a verdict of the verified checker means

    This file is all that a reader must believe. It has no proof, and imports only lists, numbers and bytes from
    Coq's library. It defines a statement (1), its text (2), which statements are well formed (3), the automaton
    that a statement denotes (4), the three relations (5), and what it is for a checker to be sound (6).
    [checker/Main.v] proves [sound check]. Names are compared byte for byte, without Unicode's normalisation. *)

From Coq Require Import Bool List NArith.
From Coq Require Import Strings.Byte.
Import ListNotations.

(** A text is a list of bytes, and may be written as a string. *)
Notation text := (list byte).
Definition bytes (t : text) := t.
Declare Scope text_scope.
Delimit Scope text_scope with text.
String Notation text bytes bytes : text_scope.
Open Scope text_scope.

Fixpoint same_text (t u : text) :=
  match t, u with
  | [], [] => true
  | a :: t, b :: u => Byte.eqb a b && same_text t u
  | _, _ => false
  end.

(** ** 1. Statements *)

(** Only a bare word can be a numeral, or mean the silent label or the empty stack. *)
Inductive word := Bare (t : text) | Quoted (t : text).

Definition spelling w := match w with Bare t | Quoted t => t end.

(** A process is a list of items: [p X^2 (q, 0)] has three, and [f(1, c)] is one. An item has a name, or components
    in parentheses, or both. The power is in decimal digits. *)
Inductive item := Item (name : option word) (components : list (list item)) (power : option text).
Notation process := (list item).

Inductive notation_kind := Pda | Stateless | Grammar.
Inductive relation_kind := Branching | Strong | Language.
Inductive empty_stack_kind := ByState | Stop | Dead.
Inductive verdict := Equivalent | Inequivalent.

Record rule := { source : process; label : word; target : process }.

(** What a claim expects plays no part in what its verdict means. *)
Record claim := { claim_name : word; left_side : process; expected : option verdict; right_side : process }.

Record statement := {
  notation : notation_kind;
  relation : relation_kind;
  empty_stack : empty_stack_kind;
  selectors : list word;                     (* the line [states]; empty without one *)
  finals : option (list word);
  start : option process;                    (* has no bearing on a claim *)
  constants : list (word * list process);    (* the recursive constants *)
  rules : list rule;
  claims : list claim }.

(** ** 2. The text of a statement *)

Definition newline := [x0a].
Definition quote := x22.
Definition backslash := x5c.

Definition escape b := match b with x22 | x5c => [backslash; b] | _ => [b] end.

Definition print_word w := match w with Bare t => t | Quoted t => quote :: flat_map escape t ++ [quote] end.

Definition joined {A} (separator : text) (print : A -> text) (l : list A) :=
  match l with
  | [] => []
  | first :: rest => print first ++ flat_map (fun a => separator ++ print a) rest
  end.

Definition if_present {A} (print : A -> text) (o : option A) := match o with Some a => print a | None => [] end.

Fixpoint print_item (i : item) : text :=
  let (name, components, power) := i in
  if_present print_word name ++
  match components with [] => [] | _ => "(" ++ joined ", " (joined " " print_item) components ++ ")" end ++
  if_present (fun digits => "^" ++ digits) power.

Definition print_process := joined " " print_item.

Definition print_states (keyword : text) (states : list word) :=
  keyword ++ flat_map (fun p => " " ++ print_word p) states ++ newline.

Definition print_constant (c : word * list process) :=
  let (name, components) := c in
  "constant " ++ print_word name ++ " = " ++
  print_item (Item None components None) ++ " " ++ print_word name ++ newline.

Definition print_rule r :=
  print_process (source r) ++ " -" ++ print_word (label r) ++ "-> " ++ print_process (target r) ++ newline.

Definition print_mark expected :=
  match expected with Some Equivalent => " ~ " | Some Inequivalent => " !~ " | None => " ? " end.

Definition print_claim c :=
  "claim " ++ print_word (claim_name c) ++ ": " ++
  print_process (left_side c) ++ print_mark (expected c) ++ print_process (right_side c) ++ newline.

Definition print_header notation relation empty_stack :=
  "notation " ++ match notation with Pda => "pda" | Stateless => "stateless" | Grammar => "grammar" end ++ newline ++
  "relation " ++ match relation with Branching => "branching" | Strong => "strong" | Language => "language" end ++
  newline ++
  "empty-stack " ++ match empty_stack with ByState => "state" | Stop => "stop" | Dead => "dead" end ++ newline.

Definition print (s : statement) : text :=
  print_header (notation s) (relation s) (empty_stack s) ++
  match selectors s with [] => [] | states => print_states "states" states end ++
  if_present (print_states "final") (finals s) ++
  if_present (fun P => "start " ++ print_process P ++ newline) (start s) ++
  flat_map print_constant (constants s) ++
  flat_map print_rule (rules s) ++
  flat_map print_claim (claims s).

(** ** 3. Well-formed statements

    First the spelling: no word may look like several, or hide a part of its line. *)

Definition between low high n := ((low <=? n) && (n <=? high))%N.

(** Decodes UTF-8, with 0 for an error. The character so far is [code]; [due] more bytes must bring it to [least]. *)
Fixpoint characters (due : nat) (code least : N) (t : text) : list N :=
  match t, due with
  | [], O => []
  | [], S _ => [0]
  | b :: rest, O =>
    let n := to_N b in
    if n <? 0x80 then n :: characters 0 0 0 rest
    else if n <? 0xC0 then [0]
    else if n <? 0xE0 then characters 1 (n - 0xC0) 0x80 rest
    else if n <? 0xF0 then characters 2 (n - 0xE0) 0x800 rest
    else characters 3 (n - 0xF0) 0x10000 rest
  | b :: rest, S due =>
    let code := 64 * code + to_N b - 0x80 in
    if negb (between 0x80 0xBF (to_N b)) then [0]
    else match due with
         | O => (if code <? least then 0 else code) :: characters 0 0 0 rest
         | _ => characters due code least rest
         end
  end%N.

(** Blanks outside ASCII, characters that are invisible or reorder a line, and surrogates. *)
Definition forbidden :=
  [(0xAD, 0xAD); (0x61C, 0x61C); (0x1680, 0x1680); (0x2000, 0x200B); (0x200E, 0x200F); (0x2028, 0x202F);
   (0x205F, 0x206F); (0x3000, 0x3000); (0xD800, 0xDFFF); (0xFEFF, 0xFEFF)]%N.

Definition legible c :=
  between 0x20 0x7E c || (c =? 9)%N ||
  between 0xA1 0x10FFFF c && negb (existsb (fun '(low, high) => between low high c) forbidden).

(** Space, tab, line feed, the number sign and the quote. *)
Definition ends_label b := match b with x20 | x09 | x0a | x23 | x22 => true | _ => false end.

Definition ends_name b :=
  match b with "(" | ")" | "," | ":" | "=" | "^" | "~" | "?" | "!" => true | _ => ends_label b end%byte.

Definition present {A} (l : list A) := match l with [] => false | _ => true end.
Definition if_any {A} (test : A -> bool) (o : option A) := match o with Some a => test a | None => true end.

Definition spelled (ends : byte -> bool) w :=
  match w with Bare t => present t && forallb (fun b => negb (ends b)) t | Quoted _ => true end &&
  forallb legible (characters 0 0 0 (spelling w)).

Definition spelled_name w := spelled ends_name w && match w with Bare ("-"%byte :: _) => false | _ => true end.

Definition is_numeral w := match w with Bare t => forallb (fun b => between 48 57 (to_N b)) t | Quoted _ => false end.
Definition is_positive w := is_numeral w && match w with Bare ("0"%byte :: _) => false | _ => true end.
Definition value (digits : text) := fold_left (fun n b => 10 * n + (to_N b - 48))%N digits 0%N.

Definition is_one_of (texts : list text) w := match w with Bare t => existsb (same_text t) texts | _ => false end.
Definition is_eps := is_one_of ["eps"; "ε"].
Definition is_tau := is_one_of ["tau"; "τ"; "eps"; "ε"].

(** The item is well spelled, and each process inside it has a form that [fits]. *)
Fixpoint good_item (fits : process -> bool) (i : item) :=
  let (name, components, power) := i in
  match name with Some w => spelled_name w | None => present components end &&
  forallb (fun P => present P && forallb (good_item fits) P && fits P) components &&
  if_any (fun digits => spelled_name (Bare digits) && is_positive (Bare digits)) power.

Definition good_process fits P := present P && forallb (good_item fits) P && fits P.

Fixpoint precedes (t u : text) :=
  match t, u with
  | _, [] => false
  | [], _ => true
  | a :: t, b :: u => if Byte.eqb a b then precedes t u else (to_N a <? to_N b)%N
  end.

(** Names that ascend are distinct. *)
Fixpoint ascending (names : list word) :=
  match names with
  | v :: (w :: _) as rest => precedes (spelling v) (spelling w) && ascending rest
  | _ => true
  end.

Fixpoint distinct (names : list text) :=
  match names with [] => true | t :: rest => negb (existsb (same_text t) rest) && distinct rest end.

Section Statement.
  Variable s : statement.

  (** Then the form, by notation. *)

  Definition has_selectors := match notation s with Pda => present (selectors s) | Stateless => false | _ => true end.

  (** Where there are selectors, the numeral [0] is the process that does nothing. *)
  Definition is_nil w := has_selectors && is_one_of ["0"] w.
  Definition is_state w := negb (has_selectors && is_numeral w).

  Definition is_symbol i :=
    match i with
    | Item (Some w) [] _ => negb (is_eps w)
    | Item None _ _ => has_selectors
    | _ => false
    end.

  Definition fits (P : process) :=
    match notation s, P with
    | Pda, Item (Some p) [] None :: stack => (is_nil p || is_state p) && forallb is_symbol stack
    | Stateless, [Item (Some _) [] None] => true
    | Stateless, _ => forallb is_symbol P
    | Grammar, [Item (Some f) arguments None] =>
      negb (is_numeral f) || (is_nil f || is_positive f) && negb (present arguments)
    | _, _ => false
    end.

  Definition constant_named (name : text) :=
    option_map snd (find (fun c => same_text name (spelling (fst c))) (constants s)).

  Definition is_plain w := match constant_named (spelling w) with Some _ => false | None => negb (is_eps w) end.

  Fixpoint counts_from (n : N) (parameters : list process) :=
    match parameters with
    | [] => true
    | [Item (Some w) [] None] :: rest => is_positive w && (value (spelling w) =? n)%N && counts_from (n + 1) rest
    | _ => false
    end.

  (** The left side of a rule is [p X], [X] or [f(1, ..., n)]. *)
  Definition fits_source (P : process) :=
    match notation s, P with
    | Pda, [Item (Some p) [] None; Item (Some X) [] None] => is_state p && is_plain X
    | Stateless, [Item (Some X) [] None] => is_plain X
    | Grammar, [Item (Some f) parameters None] => negb (is_numeral f) && counts_from 1 parameters
    | _, _ => false
    end.

  (** A recursive constant's component is its own selector, or has no tuple or constant on top. *)
  Definition fits_component (selector_and_component : word * process) :=
    match selector_and_component with
    | (selector, [Item (Some p) _ _]) => is_nil p || same_text (spelling p) (spelling selector)
    | (_, Item (Some p) _ _ :: Item (Some X) _ _ :: _) => is_nil p || is_plain X
    | (_, Item (Some p) _ _ :: _) => is_nil p
    | _ => false
    end.

  Definition good_state w := spelled_name w && is_state w.

  Definition good_constant (c : word * list process) :=
    spelled_name (fst c) && good_item fits (Item None (snd c) None) &&
    forallb fits_component (combine (selectors s) (snd c)).

  Definition good_rule r :=
    good_process fits (source r) && fits_source (source r) &&
    spelled ends_label (label r) && good_process fits (target r).

  Definition good_claim c :=
    spelled_name (claim_name c) && good_process fits (left_side c) && good_process fits (right_side c).

  Definition well_formed :=
    forallb good_state (selectors s) && distinct (map spelling (selectors s)) &&
    if_any (forallb good_state) (finals s) &&
    if_any (good_process fits) (start s) &&
    forallb good_constant (constants s) && ascending (map fst (constants s)) &&
    forallb good_rule (rules s) &&
    forallb good_claim (claims s) && ascending (map claim_name (claims s)) &&
    match notation s, selectors s, finals s, constants s with
    | Pda, _, _, _ | _, [], None, [] => true
    | _, _, _, _ => false
    end.

  (** ** 4. The automaton of a statement

      A state is its name. The other two notations write no states: theirs are the selectors "1", "2", and so on. *)

  Notation state := text.

  (** [Stuck] has no rules. *)
  Inductive symbol := Named (name : text) | Stuck | Tuple (components : list process).

  (** The top of the stack comes first. *)
  Definition configuration := (state * list symbol)%type.

  Definition first_selector : state := match selectors s with p :: _ => spelling p | [] => "1" end.

  Definition symbols_of (i : item) :=
    let (name, components, power) := i in
    let X := match name with Some w => Named (spelling w) | None => Tuple components end in
    match power with Some digits => N.iter (value digits) (cons X) [] | None => [X] end.

  Definition configuration_of (P : process) : configuration :=
    match notation s, P with
    | Pda, Item (Some p) _ _ :: stack =>
      if is_nil p then (first_selector, Stuck :: flat_map symbols_of stack) else (spelling p, flat_map symbols_of stack)
    | Grammar, [Item (Some f) arguments _] =>
      if is_nil f then (first_selector, [Stuck])
      else if is_numeral f then (spelling f, [])
      else (first_selector, Named (spelling f) :: if present arguments then [Tuple arguments] else [])
    | Stateless, [Item (Some X) _ None] => (first_selector, if is_eps X then [] else [Named (spelling X)])
    | _, _ => (first_selector, flat_map symbols_of P)
    end.

  (** The component that the state [p] selects: number i if [p] is the selector i. *)
  Definition selected (p : state) (components : list process) : option process :=
    match notation s with
    | Pda => option_map snd (find (fun pair => same_text p (spelling (fst pair))) (combine (selectors s) components))
    | _ => nth_error components (N.to_nat (value p - 1))
    end.

  (** Where [alias p X = Some c], the configuration [p X] _is_ [c], without any step. *)
  Definition alias (p : state) (X : symbol) : option configuration :=
    match X with
    | Tuple components => Some match selected p components with Some P => configuration_of P | None => (p, []) end
    | Named V => match option_map (selected p) (constant_named V) with Some None => Some (p, []) | _ => None end
    | Stuck => None
    end.

  (** [p X] reads the letter, if there is one, and becomes the configuration. *)
  Definition transition := (state * symbol * (option text * configuration))%type.

  Definition transition_of (r : rule) : transition :=
    let (p, stack) := configuration_of (source r) in
    (p, hd Stuck stack, (if is_tau (label r) then None else Some (spelling (label r)), configuration_of (target r))).

  (** If [p] selects the component [q Y below] of the recursive constant [V], then [p V] moves as [q Y below V] does. *)
  Definition transitions_of_constant (written : list transition) (c : word * list process) : list transition :=
    let V := Named (spelling (fst c)) in
    flat_map (fun '(p, component) =>
      flat_map (fun '(q, X, (letter, (r, pushed))) =>
        match configuration_of component, X with
        | (q', Named Y :: below), Named Y' =>
          if same_text q q' && same_text Y Y' then [(spelling p, V, (letter, (r, pushed ++ below ++ [V])))] else []
        | _, _ => []
        end) written) (combine (selectors s) (snd c)).

  Definition transitions :=
    let written := map transition_of (rules s) in written ++ flat_map (transitions_of_constant written) (constants s).

  Inductive moves : configuration -> option text -> configuration -> Prop :=
  | by_transition p X letter q pushed below :
      alias p X = None -> In (p, X, (letter, (q, pushed))) transitions ->
      moves (p, X :: below) letter (q, pushed ++ below).

  Inductive is_alias_of : configuration -> configuration -> Prop :=
  | by_alias p X q stack below : alias p X = Some (q, stack) -> is_alias_of (p, X :: below) (q, stack ++ below).

  (** ** 5. The three relations *)

  Inductive action := Silent | Letter (a : text) | Exit (p : option state).

  Definition action_of letter := match letter with Some a => Letter a | None => Silent end.

  Definition exit_of p :=
    match empty_stack s with ByState => Some (Exit (Some p)) | Stop => Some (Exit None) | Dead => None end.

  (** For the bisimilarities, an empty stack may do one last action. [None] is what is left after it. *)
  Inductive step : option configuration -> action -> option configuration -> Prop :=
  | step_move c letter d : moves c letter d -> step (Some c) (action_of letter) (Some d)
  | step_alias c d a e : is_alias_of c d -> step (Some d) a e -> step (Some c) a e
  | step_exit p a : exit_of p = Some a -> step (Some (p, [])) a None.

  Inductive silently : option configuration -> option configuration -> Prop :=
  | silently_stay c : silently c c
  | silently_step c d e : step c Silent d -> silently d e -> silently c e.

  Definition strong_bisimulation (R : option configuration -> option configuration -> Prop) :=
    forall c d, R c d -> R d c /\ forall a c', step c a c' -> exists d', step d a d' /\ R c' d'.

  (** Van Glabbeek and Weijland's. It is blind to divergence, and not rooted. *)
  Definition branching_bisimulation (R : option configuration -> option configuration -> Prop) :=
    forall c d, R c d -> R d c /\ forall a c', step c a c' ->
      (a = Silent /\ R c' d) \/ exists e d', silently d e /\ R c e /\ step e a d' /\ R c' d'.

  Inductive reads : configuration -> list text -> configuration -> Prop :=
  | reads_nothing c : reads c [] c
  | reads_alias c d w e : is_alias_of c d -> reads d w e -> reads c w e
  | reads_silently c d w e : moves c None d -> reads d w e -> reads c w e
  | reads_letter c a d w e : moves c (Some a) d -> reads d w e -> reads c (a :: w) e.

  (** By final state if the statement has a line [final], and otherwise by empty stack. *)
  Definition accepts c w :=
    exists q stack, reads c w (q, stack) /\
      match finals s with Some states => In q (map spelling states) | None => stack = [] end.

  Definition equivalent (c d : configuration) :=
    match relation s with
    | Branching => exists R, branching_bisimulation R /\ R (Some c) (Some d)
    | Strong => exists R, strong_bisimulation R /\ R (Some c) (Some d)
    | Language => forall w, accepts c w <-> accepts d w
    end.

  Definition holds (c : claim) (v : verdict) :=
    let sides_are_equivalent := equivalent (configuration_of (left_side c)) (configuration_of (right_side c)) in
    match v with Equivalent => sides_are_equivalent | Inequivalent => ~ sides_are_equivalent end.
End Statement.

(** ** 6. The theorem *)

(** [s] is the one well-formed statement whose text is [t]. *)
Definition statement_of (t : text) (s : statement) :=
  well_formed s = true /\ print s = t /\ forall other, well_formed other = true -> print other = t -> other = s.

Inductive outcome := Proved (v : verdict) | Rejected (why : text) | NoProof.

(** A checker takes the bytes of a statement and the bytes of proofs. It refuses them with a reason, or gives an
    outcome for each claim. It is sound if every verdict that it gives is true. *)
Definition sound (check : text -> text -> text + list (claim * outcome)) :=
  forall t proofs outcomes, check t proofs = inr outcomes ->
  exists s, statement_of t s /\ map fst outcomes = claims s /\ forall c v, In (c, Proved v) outcomes -> holds s c v.

(** What [pdacert explain --format coq] proves of each claim: the statement with the text [t] has a claim of this
    name, and this is its verdict. *)
Definition claim_has_verdict (t name : text) (v : verdict) :=
  exists s c, statement_of t s /\ In c (claims s) /\ spelling (claim_name c) = name /\ holds s c v.
