(** An index with lists of numbers for keys. Nothing is proved of it: its users check what it finds. *)

From Soundness Require Import Tables.

(** A trie that forks only where two keys part. *)
Inductive index (A : Type) :=
| Vacant
| Single (key : list N) (value : A)
| Branch (here : option A) (further : table (index A)).
Arguments Vacant {A}.
Arguments Single {A}.
Arguments Branch {A}.

Fixpoint search {A} (key : list N) (i : index A) {struct key} :=
  match i, key with
  | Vacant, _ => None
  | Single other a, _ => if same_lists N.eqb key other then Some a else None
  | Branch here _, [] => here
  | Branch _ further, n :: rest => let? below := get further n in search rest below
  end.

Definition branches {A} (i : index A) :=
  match i with
  | Vacant => (None, Blank)
  | Single [] a => (Some a, Blank)
  | Single (n :: rest) a => (None, put Blank n (Single rest a))
  | Branch here further => (here, further)
  end.

Fixpoint insert {A} (key : list N) (a : A) (i : index A) {struct key} :=
  match i, key with
  | Vacant, _ => Single key a
  | _, [] => Branch (Some a) (snd (branches i))
  | _, n :: rest =>
    let (here, further) := branches i in
    Branch here (put further n (insert rest a (default Vacant (get further n))))
  end.
