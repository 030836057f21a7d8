(** Pushdown automata with aliases, and the moves of their configurations. *)

From Soundness Require Export Terms.

(** A state and a stack, the top first. *)
Definition config := (N * list N)%type.

(** Where [alias p X = Some c], the configuration [p X] is [c] itself. That is how tuples work. *)
Record pda := { rules : N -> N -> list (label * config); alias : N -> N -> option config }.

(** The exit action of each empty stack: the three values of `empty-stack`. *)
Definition empty_stack := N -> option N.
Definition by_state : empty_stack := Some.
Definition stop : empty_stack := fun _ => Some 0%N.
Definition dead : empty_stack := fun _ => None.

(** [None] is what is left after an exit. *)
Inductive step (M : pda) (bottom : empty_stack) : option config -> action -> option config -> Prop :=
| step_rule p X l q alpha beta :
    alias M p X = None -> In (l, (q, alpha)) (rules M p X) ->
    step M bottom (Some (p, X :: beta)) l (Some (q, alpha ++ beta))
| step_alias p X q alpha beta a c :
    alias M p X = Some (q, alpha) -> step M bottom (Some (q, alpha ++ beta)) a c ->
    step M bottom (Some (p, X :: beta)) a c
| step_exit p e : bottom p = Some e -> step M bottom (Some (p, [])) (Exits e) None.

(** A tuple holds only tuples of a smaller depth. *)
Definition well_nested M (depth : N -> nat) :=
  forall p X q alpha Y, alias M p X = Some (q, alpha) -> In Y alpha -> depth Y < depth X.

Lemma stack_induction M depth (P : N -> list N -> Prop) :
  well_nested M depth ->
  (forall p, P p []) ->
  (forall p X beta, alias M p X = None -> (forall q, P q beta) -> P p (X :: beta)) ->
  (forall p X q alpha beta, alias M p X = Some (q, alpha) -> P q (alpha ++ beta) -> P p (X :: beta)) ->
  forall p beta, P p beta.
Proof.
  intros Hnested Hempty Hplain Halias.
  assert (Hpush : forall X beta, (forall q, P q beta) -> forall p, P p (X :: beta)).
  { induction X as [X IH] using (induction_ltof1 _ depth). intros beta Hbeta p.
    destruct (alias M p X) as [[q alpha]|] eqn:Hp; [|auto]. apply (Halias _ _ _ _ _ Hp).
    pose proof (fun Y => Hnested _ _ _ _ Y Hp) as Hsmaller. clear Hp. revert q.
    induction alpha as [|Y alpha IHalpha]; [assumption|]. unfold ltof in IH. simpl in *. auto 6. }
  intros p beta. revert p. induction beta; auto.
Qed.
