(** The proofs that a certificate holds, as in section 4.2 of spec.md. A number is a position in some list. *)

From Soundness Require Export Terms InclusionCertificate.

Inductive written_term := Variable_term (x : N) | Any | Application (f : head) (arguments : list N).

Inductive side := Left | Right.

Record auxiliary_head := { declared_arity : N; declared_rules : list (label * N) }.

Inductive written_answer :=
| Stay_answer (after : N)
| Move_answer (reply after : N)
| Path_answer (path : list N) (before reply after : N).

Record written_pair := {
  pair_left : N;
  pair_right : N;
  is_lockstep : bool;
  left_moves : list written_answer;
  right_moves : list written_answer }.

Record written_equation := { equation_hole : N; equation_context : N; given_step : N; constant_step : N }.

Inductive written_step :=
| Refl_step (term : N)
| Unfold_step (left right : N)
| Sym_step (premise : N)
| Instance_step (premise : N) (bindings : list (N * N))
| Base_step (pair : N)
| Trans_step (first second : N)
| Decompose_step (f : head) (premises : list N)
| Cancel_step (equations : list written_equation)
| Component_step (cancel position : N).

Record tableau := {
  auxiliary_heads : list auxiliary_head;
  base_pairs : list written_pair;
  steps : list written_step;
  conclusion : N }.

Inductive drift := Within (member : N) | Refuted (pair : N).

Record reached_pattern := { reached_term : N; reply_pairs : list N; drift_list : list drift }.

Inductive written_reason :=
| Attack_reason (attacker : side) (move : N) (stay : option N) (reach : list reached_pattern)
| Distance_reason (table : N)
| Alike_reason (pair : N).

Record way := { way_head : head; way_end : option N; first_move : N }.

(** The goal is an action, or without one a deadlock. *)
Record distance_table := { goal_label : option label; ways : list way }.

Record written_refutation := {
  distance_tables : list distance_table;
  refuted_pairs : list (N * N * written_reason);
  alike_classes : list (list N) }.

(** A literal is an earlier modality, and whether it holds. *)
Record modality := { literals_before : list (N * bool); modal_label : label; literals_after : list (N * bool) }.

Inductive written_argument :=
| Tableau_argument (t : tableau)
| Partition_argument (classes : list (list N))
| Refutation_argument (r : written_refutation)
| Word_argument (letters : list N) (accepted_by : side)
| Formula_argument (modalities : list modality).

Inductive written_proof :=
| Version1 (terms : list written_term) (argument : written_argument)
| By_inclusion (terms : list written_term) (auxiliary : list auxiliary_head) (proof : inclusion_proof).
