(** Writes the checker as OCaml. Only booleans, options, pairs, lists and unit become OCaml's own types; numbers and
    bytes stay the inductive types that the proofs speak of. *)

From Coq Require Import Extraction ExtrOcamlBasic Strings.Byte.
From Soundness Require Specification Main.

Extraction "extracted.ml" Main.check Specification.spelling Specification.print_word Byte.of_N Byte.to_N.

(** [build] goes on only if this prints that nothing is assumed. *)
Print Assumptions Main.check_is_sound.
