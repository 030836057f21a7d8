(** Reads the terms and the auxiliary heads of a proof. Soundness asks nothing of them: the rules hold of any terms. *)

From Soundness Require Export Moves Certificate Auxiliary.

(** The heads and the labels that a proof may name. [label_of] renames the labels under `relation strong`. *)
Record vocabulary := { arity_of : head -> option N; label_of : label -> option label }.

Definition with_auxiliary names (heads : list auxiliary_head) :=
  let arities := array_of (map declared_arity heads) in
  {| arity_of f := match f with Aux n => get arities n | _ => arity_of names f end; label_of := label_of names |}.

Definition read_label names l := expect (label_of names l) Missing.

Definition apply_head names f arguments :=
  let* arity := expect (arity_of names f) Missing in
  require (arity =? count arguments)%N Arity ;; make (Node f arguments).

(** What the leaves of a proof's terms may be. The leaf [any] is stored as a variable. *)
Inductive leaves_allowed := No_leaves | Variable_leaves | Any_leaves.

Definition load_terms names allowed : list written_term -> computation (table handle) :=
  tabulate (fun earlier written =>
    match written, allowed with
    | Variable_term x, Variable_leaves => make (Leaf x)
    | Variable_term _, _ => fail VariableInClosedTerm
    | Any, Any_leaves => make (Leaf 0)
    | Any, _ => fail AnyOutsidePattern
    | Application f positions, _ => let* arguments := map_each (cite earlier) positions in apply_head names f arguments
    end).

Definition load_rules names (terms : table handle) (declared : auxiliary_head) :=
  map_each (fun '(written, position) =>
    let* l := read_label names written in
    let* target := cite terms position in
    let* c := look target in
    require (bound c <=? declared_arity declared)%N FreeVariable ;; ret (l, target)) (declared_rules declared).

Definition load_auxiliary names terms : list auxiliary_head -> computation (table (list (label * handle))) :=
  tabulate (fun _ => load_rules names terms).

Definition extend_book (book : rule_book) (auxiliary : table (list (label * handle))) : rule_book :=
  fun f => match f with Aux n => default [] (get auxiliary n) | _ => book f end.

Definition auxiliary_rules D (auxiliary : table (list (label * handle))) n :=
  rule_terms D (default [] (get auxiliary n)).

Lemma extend_book_spec D book G auxiliary :
  lists_rules D book G -> lists_rules D (extend_book book auxiliary) (extend G (auxiliary_rules D auxiliary)).
Proof. intros Hbook []; try apply Hbook. reflexivity. Qed.

Lemma apply_head_spec D names f hs : ensures D (apply_head names f hs) (fun h => D h = App f (map D hs)).
Proof. unfold apply_head. do 2 skip. apply (make_spec D (Node f hs)). Qed.

#[export] Hint Resolve apply_head_spec : checker.
