(** The calculus of equivalence: steps with their grades, and Match. Definitions only. *)

From Soundness Require Export Terms.

Record base_pair := { left_side : term; right_side : term; lockstep : bool }.

(** One equation [hole = context] of a system, with its components of the solutions D and V. *)
Record equation := { hole : nat; context : term; given : term; constant : term }.

(** Replaces the listed variables simultaneously, and leaves the others. *)
Fixpoint assign (bindings : list (nat * term)) (x : nat) :=
  match bindings with
  | [] => Var x
  | (y, t) :: rest => if x =? y then t else assign rest x
  end.

Definition fill (system : list equation) (solution : equation -> term) :=
  assign (map (fun e => (hole e, solution e)) system).

Section Calculus.
  Variables (G : grammar) (base : list base_pair).

  Definition anchored e := move G (constant e) tau (given e).

  (** The side condition of Cancel. A finite graph has no cycle exactly if it has such a rank. *)
  Definition cancellable (system : list equation) :=
    (forall e, In e system -> ~ is_variable (context e)) /\
    exists rank : equation -> nat, forall e, In e system ->
      anchored e \/ forall d, In d system -> exposed G (context e) (hole d) -> rank d < rank e.

  (** [derives g s t]: some step of grade [g] concludes [s = t]. *)
  Inductive derives : nat -> term -> term -> Prop :=
  | Refl s : derives 0 s s
  | Unfold s t :
      ~ is_variable s -> ~ is_variable t -> (forall l u, move G s l u <-> move G t l u) ->
      derives 0 s t
  | Sym g s t : derives g s t -> derives g t s
  | Instance g s t bindings :
      derives g s t -> derives g (substitute (assign bindings) s) (substitute (assign bindings) t)
  | Base p : In p base -> derives (if lockstep p then 0 else 1) (left_side p) (right_side p)
  | Trans g h s t u : derives g s t -> derives h t u -> derives (min (g + h) 2) s u
  (** The checker takes the least such [g]. *)
  | Decompose g f A B (grade : nat -> nat) :
      length A = length B ->
      (forall i, i < length A -> derives (grade i) (argument A i) (argument B i)) ->
      (forall i, i < length A -> silent_position G f i -> grade i <= g) ->
      derives g (App f A) (App f B)
  (** With [d] the first equation this is the step Cancel, and otherwise Component. *)
  | Cancel system (grade : equation -> nat) d :
      cancellable system ->
      (forall e, In e system -> derives (grade e) (given e) (substitute (fill system given) (context e))) ->
      (forall e, In e system -> derives 0 (constant e) (substitute (fill system constant) (context e))) ->
      In d system -> derives 2 (given d) (constant d).

  (** The step after a move: any grade if [l] is visible, and at most [limit] if it is silent. *)
  Definition after (limit : nat) (l : action) s' t' := exists g, derives g s' t' /\ (l = tau -> g <= limit).

  (** How [t] answers [s -l-> s'], in a pair that is marked lockstep or not. *)
  Inductive answer (s : term) (l : action) (s' t : term) : bool -> Prop :=
  | Stay : l = tau -> after 1 l s' t -> answer s l s' t false
  | Move (marked : bool) t' :
      move G t l t' -> after (if marked then 0 else 1) l s' t' -> answer s l s' t marked
  | Path g u t' :
      silently (move G) t u -> derives g s u -> move G u l t' -> after 1 l s' t' -> answer s l s' t false.

  Definition Match (marked : bool) s t :=
    (marked = true -> ~ is_variable s) /\ forall l s', move G s l s' -> answer s l s' t marked.

  Definition valid_base :=
    forall p, In p base ->
      Match (lockstep p) (left_side p) (right_side p) /\ Match (lockstep p) (right_side p) (left_side p).
End Calculus.
