(** Readers of the encoding of section 4.2 of spec.md. Nothing is proved of them: whatever they give is checked. *)

From Coq Require Import Strings.Byte.
From Soundness Require Import Tables Certificate.

Definition reader A := list byte -> option (A * list byte).

Definition yield {A} (a : A) : reader A := fun input => Some (a, input).
Definition refuse {A} : reader A := fun _ => None.

(** [read_then f r] reads a function with [f], and its argument with [r]. *)
Definition read_then {A B} (f : reader (A -> B)) (r : reader A) : reader B :=
  fun input => let? (g, rest) := f input in let? (a, rest) := r rest in Some (g a, rest).

Infix "<*>" := read_then (at level 61, left associativity).
Notation "f <$> r" := (yield f <*> r) (at level 61, left associativity).

Definition read_byte : reader byte := fun input => match input with b :: rest => Some (b, rest) | [] => None end.

Fixpoint little_endian (length : nat) : reader N :=
  match length with
  | 0 => yield 0%N
  | S n => (fun low high => to_N low + 256 * high)%N <$> read_byte <*> little_endian n
  end.

Definition read_number : reader N := fun input =>
  match input with
  | xfb :: rest => little_endian 2 rest
  | xfc :: rest => little_endian 4 rest
  | (xfd | xfe | xff) :: _ | [] => None
  | b :: rest => Some (to_N b, rest)
  end.

Definition read_length : reader N := fun input =>
  match input with xfd :: rest => little_endian 8 rest | _ => read_number input end.

Definition read_bool : reader bool := fun input =>
  match input with x00 :: rest => Some (false, rest) | x01 :: rest => Some (true, rest) | _ => None end.

Definition read_option {A} (r : reader A) : reader (option A) := fun input =>
  let? (present, rest) := read_bool input in if present then (Some <$> r) rest else Some (None, rest).

Definition read_pair {A B} (first : reader A) (second : reader B) := pair <$> first <*> second.

(** Each item takes a byte at least, so the input is enough fuel. *)
Fixpoint read_items {A} (r : reader A) (fuel : list byte) (n : N) (done : list A) input :=
  match n, fuel with
  | 0%N, _ => Some (rev_append done [], input)
  | _, [] => None
  | _, _ :: fuel => let? (a, rest) := r input in read_items r fuel (N.pred n) (a :: done) rest
  end.

Definition read_list {A} (r : reader A) : reader (list A) := fun input =>
  let? (n, rest) := read_length input in read_items r rest n [] rest.

Definition read_choice {A} (variants : list (reader A)) : reader A := fun input =>
  let? (n, rest) := read_number input in let? r := item_at variants n in r rest.

Definition read_numbers := read_list read_number.

Definition read_head :=
  read_choice [yield Nil; Exit <$> read_number; Top <$> read_number <*> read_number; Aux <$> read_number].

Definition read_written_label := read_choice [yield Tau; Letter <$> read_number; Exits <$> read_number].

Definition read_terms :=
  read_list (read_choice [Variable_term <$> read_number; yield Any; Application <$> read_head <*> read_numbers]).

Definition read_auxiliary_heads :=
  read_list (Build_auxiliary_head <$> read_number <*> read_list (read_pair read_written_label read_number)).

Local Notation n := read_number (only parsing).

Definition read_side := read_choice [yield Left; yield Right].

Definition read_answers :=
  read_list (read_choice [Stay_answer <$> n; Move_answer <$> n <*> n; Path_answer <$> read_numbers <*> n <*> n <*> n]).

Definition read_step :=
  read_choice [
    Refl_step <$> n;
    Unfold_step <$> n <*> n;
    Sym_step <$> n;
    Instance_step <$> n <*> read_list (read_pair n n);
    Base_step <$> n;
    Trans_step <$> n <*> n;
    Decompose_step <$> read_head <*> read_numbers;
    Cancel_step <$> read_list (Build_written_equation <$> n <*> n <*> n <*> n);
    Component_step <$> n <*> n].

Definition read_tableau :=
  Build_tableau <$> read_auxiliary_heads
    <*> read_list (Build_written_pair <$> n <*> n <*> read_bool <*> read_answers <*> read_answers)
    <*> read_list read_step <*> n.

Definition read_reason :=
  let drift := read_choice [Within <$> n; Refuted <$> n] in
  let reached := Build_reached_pattern <$> n <*> read_numbers <*> read_list drift in
  read_choice [
    Attack_reason <$> read_side <*> n <*> read_option n <*> read_list reached;
    Distance_reason <$> n;
    Alike_reason <$> n].

Definition read_distance_table :=
  Build_distance_table <$> read_choice [Some <$> read_written_label; yield None]
    <*> read_list (Build_way <$> read_head <*> read_option n <*> n).

Definition read_refutation :=
  Build_written_refutation <$> read_list read_distance_table
    <*> read_list (read_pair (read_pair n n) read_reason) <*> read_list read_numbers.

Definition read_modality :=
  let literals := read_list (read_pair n read_bool) in Build_modality <$> literals <*> read_written_label <*> literals.

Definition read_argument :=
  read_choice [
    Tableau_argument <$> read_tableau;
    Partition_argument <$> read_list read_numbers;
    Refutation_argument <$> read_refutation;
    Word_argument <$> read_numbers <*> read_side;
    Formula_argument <$> read_list read_modality].

Definition read_listed_goal :=
  let premises := read_list (read_option n) in
  let case := Build_listed_case <$> read_list read_numbers <*> premises in
  Build_listed_goal <$> n <*> read_numbers <*> n <*> read_list (read_choice [UnfoldMember <$> n; UseLemma <$> n])
    <*> read_choice [ByWeaken <$> read_option n; ByMatch <$> premises;
      ByCompose <$> n <*> read_numbers <*> read_list case].

Definition read_inclusion :=
  Build_inclusion_proof <$> read_list read_head <*> read_list read_head <*> read_list read_listed_goal
    <*> read_option n <*> read_option n.

Definition read_version1 := Version1 <$> read_terms <*> read_argument.
Definition read_version2 :=
  read_choice [read_version1; By_inclusion <$> read_terms <*> read_auxiliary_heads <*> read_inclusion].

(** The first byte is the format version. From version 2 on, each proof begins with its kind. *)
Definition read_proofs (input : list byte) : option (list (list byte * written_proof)) :=
  let? (version, body) := read_byte input in
  let read_proof := match version with x01 => read_version1 | x02 => read_version2 | _ => refuse end in
  match read_list (read_pair (read_list read_byte) read_proof) body with Some (proofs, []) => Some proofs | _ =>
    None end.
