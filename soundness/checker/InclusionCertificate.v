(** A proof by inclusion as the certificate has it. A number is a position among its terms or its goals. *)

From Soundness Require Export Terms.

Inductive listed_widening := UnfoldMember (member : N) | UseLemma (goal : N).

Record listed_case := { case_instances : list (list N); case_inner : list (option N) }.

Inductive listed_rule :=
| ByWeaken (premise : option N)
| ByMatch (premises : list (option N))
| ByCompose (outer : N) (arguments : list N) (cases : list listed_case).

Record listed_goal := {
  listed_left : N;
  listed_right : list N;
  listed_rank : N;
  listed_widenings : list listed_widening;
  listed_reason : listed_rule }.

(** All of an Inclusion but its terms and auxiliary heads. *)
Record inclusion_proof := {
  returning_heads : list head;
  reading_heads : list head;
  listed_goals : list listed_goal;
  forward_premise : option N;
  backward_premise : option N }.
