(** Auxiliary heads change nothing about the terms of a statement. *)

From Soundness Require Import Terms Morphisms.

Definition in_statement f := match f with Aux _ => False | _ => True end.

(** The grammar [G] with the rules [auxiliary n] for each head [Aux n]. *)
Definition extend (G : grammar) (auxiliary : N -> list (label * term)) : grammar :=
  fun f => match f with Aux n => auxiliary n | _ => G f end.

Theorem auxiliary_conservative G auxiliary s t :
  self_contained G in_statement -> closed_over in_statement s -> closed_over in_statement t ->
  bisimilar (move G) s t <-> bisimilar (move (extend G auxiliary)) s t.
Proof.
  intros HG. apply morphism_bisimilar with (h := fun t => t).
  assert (Hsame : forall f, in_statement f -> extend G auxiliary f = G f) by (intros []; easy).
  split.
  - intros u a u' Hu Hmove. split; [eauto using closed_move|]. destruct Hu as [f ts Hf _].
    apply move_of_app in Hmove as (l & r & ? & -> & ->). constructor. rewrite Hsame; assumption.
  - intros u a u' [f ts Hf _] (l & r & Hrule & -> & ->)%move_of_app.
    rewrite Hsame in Hrule by assumption. eauto using move.
Qed.
