(** Reads the canonical text of a statement. Nothing is proved of it: its result is printed again and compared. *)

From Soundness Require Import Tables Lines.

Definition parser A := text -> option (A * text).

Fixpoint span (ends : byte -> bool) (t : text) : text * text :=
  match t with
  | b :: rest => if ends b then ([], t) else let (run, rest) := span ends rest in (b :: run, rest)
  | [] => ([], [])
  end.

Fixpoint parse_quoted (done t : text) : option (word * text) :=
  match t with
  | x22 :: rest => Some (Quoted (rev_append done []), rest)
  | x5c :: b :: rest | b :: rest => parse_quoted (b :: done) rest
  | [] => None
  end.

Definition parse_name (t : text) : option word * text :=
  match t with
  | x22 :: rest => match parse_quoted [] rest with Some (w, rest) => (Some w, rest) | None => (None, t) end
  | _ => let (run, rest) := span ends_name t in (if present run then Some (Bare run) else None, rest)
  end.

(** One value or more. [separator] gives the text of the next, if there is one. *)
Fixpoint parse_list {A} (separator : text -> option text) (one : parser A) (fuel : text) (done : list A) t :=
  let? (a, rest) := one t in
  match separator rest, fuel with
  | Some next, _ :: fuel => parse_list separator one fuel (a :: done) next
  | _, _ => Some (rev_append done [a], rest)
  end.

Definition next_item (t : text) :=
  match t with " " :: ("-" | "=" | "~" | "!" | "?") :: _ => None | " " :: rest => Some rest | _ => None end%byte.

Fixpoint parse_process (depth : nat) (t : text) : option (process * text) :=
  let parse_item t :=
    let (name, t) := parse_name t in
    let? (components, t) :=
      match t, depth with
      | "("%byte :: inside, S depth =>
        let? (components, t) := parse_list (strip ", ") (parse_process depth) t [] inside in
        let? t := strip ")" t in Some (components, t)
      | _, _ => Some ([], t)
      end in
    match t with
    | "^"%byte :: t => let (digits, t) := span ends_name t in Some (Item name components (Some digits), t)
    | _ => Some (Item name components None, t)
    end in
  parse_list next_item parse_item t [] t.

Definition deepest_nesting := 256.
Definition parse_side := parse_process deepest_nesting.

Definition parse_label (t : text) : option (word * text) :=
  match t with
  | x22 :: t => let? (w, t) := parse_quoted [] t in let? t := strip "-> " t in Some (w, t)
  | _ => let (run, t) := span ends_label t in Some (Bare (removelast (removelast run)), tl t)
  end.

Fixpoint parse_choice {A} (choices : list (text * A)) (t : text) : option (A * text) :=
  match choices with
  | [] => None
  | (spelt, a) :: others => match strip spelt t with Some rest => Some (a, rest) | None => parse_choice others t end
  end.

Definition name_of (i : item) := let (name, _, _) := i in name.

Definition parse_line (t : text) : option (line * text) :=
  let? (opening, t) := parse_side t in
  match t, opening with
  | " " :: "-" :: t, _ =>
    let? (l, t) := parse_label t in let? (P, t) := parse_side t in Some (Rule_line (Build_rule opening l P), t)
  | ":" :: " " :: t, [_; Item (Some name) _ _] =>
    let? (P, t) := parse_side t in
    let? (mark, t) :=
      parse_choice (map (fun mark => (print_mark mark, mark)) [Some Equivalent; Some Inequivalent; None]) t in
    let? (Q, t) := parse_side t in Some (Claim_line (Build_claim name P mark Q), t)
  | " " :: "=" :: " " :: t, [_; Item (Some name) _ _] =>
    match parse_side t with Some (Item _ components _ :: _, t) => Some (Constant_line (name, components), t) | _ =>
      None end
  | _, Item (Some keyword) _ _ :: others =>
    if is_one_of ["start"%text] keyword then Some (Start_line others, t) else
    let? states := map_option name_of others in
    Some (if is_one_of ["final"%text] keyword then Final_line states else States_line states, t)
  | _, _ => None
  end%byte.

Definition next_line (t : text) := match t with _ :: (_ :: _) as rest => Some rest | _ => None end.

Definition parse (t : text) : option statement :=
  let? (n, t) :=
    parse_choice [("notation pda", Pda); ("notation stateless", Stateless); ("notation grammar", Grammar)] t in
  let? (r, t) := parse_choice [("relation branching", Branching); ("relation strong", Strong);
    ("relation language", Language)] (tl t) in
  let? (e, t) :=
    parse_choice [("empty-stack state", ByState); ("empty-stack stop", Stop); ("empty-stack dead", Dead)] (tl t) in
  match next_line t with
  | Some t => let? (ls, _) := parse_list next_line parse_line t [] t in Some (assemble n r e ls)
  | None => Some (assemble n r e [])
  end.
