(** What a file of [pdacert explain --format coq] needs to prove its theorems by running the checker. *)

From Soundness Require Import Tables Lines Main.

Definition hex_digit b := (let n := to_N b in if n <? 97 then n - 48 else n - 87)%N.

(** Spaces and line feeds between the bytes are skipped. *)
Fixpoint from_hex (digits : text) : text :=
  match digits with
  | (x20 | x0a) :: rest => from_hex rest
  | high :: low :: rest => default x00 (of_N (16 * hex_digit high + hex_digit low)) :: from_hex rest
  | _ => []
  end.

(** The name and the verdict of each claim that is proved. *)
Definition verdicts (t proofs : text) : list (text * verdict) :=
  match check t proofs with
  | inr outcomes =>
    flat_map (fun '(c, o) => match o with Proved v => [(spelling (claim_name c), v)] | _ => [] end) outcomes
  | inl _ => []
  end.

Theorem verdicts_are_true t proofs found position name v :
  verdicts t proofs = found -> item_at found position = Some (name, v) -> claim_has_verdict t name v.
Proof.
  unfold verdicts. intros <- Hin%item_at_In. destruct (check t proofs) eqn:Hcheck; [easy|].
  apply check_is_sound in Hcheck as (s & ? & Hclaims & Hholds).
  apply in_flat_map in Hin as ([c []] & Hc & Hin); try easy.
  destruct Hin as [[= <- <-] | []]. exists s, c. rewrite <- Hclaims. split; [assumption|].
  split; [apply (in_map fst _ _ Hc) | auto].
Qed.
