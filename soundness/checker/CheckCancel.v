(** What a step of a tableau concludes, substitutions that leave other variables alone, and the step Cancel. *)

From Soundness Require Export Marks Tableau.

Record fact := { lhs : handle; rhs : handle; grade : nat }.

Fixpoint ascends (variables : list N) :=
  match variables with x :: (y :: _) as rest => (x <? y)%N && ascends rest | _ => true end.

Definition assign_handles (bindings : table handle) :=
  replace_variables (fun x own => Some (default own (get bindings x))).

Record cited_equation := { hole_of : N; context_of : handle; given_fact : fact; constant_fact : fact }.

Definition solution (side : cited_equation -> fact) system := map (fun e => (hole_of e, lhs (side e))) system.

(** The length of the longest path from each node. Nothing is proved of it, and on a cycle it is of no use. *)
Fixpoint rank_from (edges : table (list N)) (fuel : nat) (ranks : table N) x :=
  match fuel, get ranks x, get edges x with
  | S fuel, None, Some targets =>
    let ranks := fold_left (rank_from edges fuel) targets (put ranks x 0%N) in
    put ranks x (fold_left (fun highest y => N.max highest (N.succ (default 0 (get ranks y)))) targets 0)%N
  | _, _, _ => ranks
  end.

Definition ranks_of (graph : list (N * list N)) :=
  fold_left (rank_from (table_of graph) (length graph)) (map fst graph) Blank.

Definition descends (graph : list (N * list N)) (ranks : table N) :=
  let nodes := table_of graph in
  let rank x := default 0%N (get ranks x) in
  forallb (fun '(x, targets) => forallb (fun y => negb (has nodes y) || (rank y <? rank x)%N) targets) graph.

Section Cancel.
  Variables (book : rule_book) (marks : marking).

  (** Gives the hole, and the variables that the context does not guard. *)
  Definition check_equation givens constants e :=
    let* leaf := is_leaf (context_of e) in
    require (negb leaf) BareContext ;;
    let* filled := assign_handles givens (context_of e) in
    require (rhs (given_fact e) =? filled)%N GivenMismatch ;;
    let* filled := assign_handles constants (context_of e) in
    require (rhs (constant_fact e) =? filled)%N ConstantMismatch ;;
    require (grade (constant_fact e) =? 0) ConstantGrade ;;
    let* ms := moves book (lhs (constant_fact e)) in
    if existsb (fun m => is_silent (fst m) && (snd m =? lhs (given_fact e))%N) ms then ret (hole_of e, [])
    else let* unguarded := silent_variables marks (context_of e) in ret (hole_of e, unguarded).

  Definition check_cancel system :=
    require (ascends (map hole_of system)) NotAscending ;;
    let givens := table_of (solution given_fact system) in
    let constants := table_of (solution constant_fact system) in
    let* graph := map_each (check_equation givens constants) system in
    require (descends graph (ranks_of graph)) Unguarded ;;
    ret (map (fun e => {| lhs := lhs (given_fact e); rhs := lhs (constant_fact e); grade := 2 |}) system).

  Variables (D : handle -> term) (G : grammar) (base : list base_pair).

  Definition binding_terms := map (fun binding : N * handle => (N.to_nat (fst binding), D (snd binding))).

  Lemma assign_handles_spec bindings h :
    ensures D (assign_handles (table_of bindings) h) (fun k =>
      D k = substitute (assign (binding_terms bindings)) (D h)).
  Proof.
    apply replace_variables_spec. intros x own k Hown [= <-].
    induction bindings as [|[y k] rest IH]; simpl; [rewrite get_blank; assumption|]. rewrite get_put.
    destruct (N.eqb_spec x y), (Nat.eqb_spec (N.to_nat x) (N.to_nat y)); auto; lia.
  Qed.

  Definition true_fact f := derives G base (grade f) (D (lhs f)) (D (rhs f)).

  Definition equation_of e :=
    {| hole := N.to_nat (hole_of e); context := D (context_of e);
       given := D (lhs (given_fact e)); constant := D (lhs (constant_fact e)) |}.

  (** Cancel takes its premises [given] at any grades, which can thus all be taken to be 2. *)
  Lemma at_grade_two g s sigma t :
    ~ is_variable t -> derives G base g s (substitute sigma t) -> derives G base 2 s (substitute sigma t).
  Proof.
    destruct t; [intros []; exact I|]. intros _ Hst. replace 2 with (min (g + 2) 2) by lia.
    apply (Trans _ _ _ _ _ _ _ Hst).
    apply Decompose with (fun _ => 0); auto using Refl.
  Qed.

  Hypotheses (Hbook : lists_rules D book G) (Hmarks : covers_silent G marks).

  Lemma check_cancel_spec system :
    (forall e, In e system -> true_fact (given_fact e) /\ true_fact (constant_fact e)) ->
    ensures D (check_cancel system) (Forall true_fact).
  Proof.
    intros Hpremises. unfold check_cancel. skip. cbv zeta. set (equations := map equation_of system).
    assert (Hgiven : fill equations given = assign (binding_terms (solution given_fact system))).
    { unfold fill, equations, binding_terms, solution. rewrite !map_map. reflexivity. }
    assert (Hconstant : fill equations constant = assign (binding_terms (solution constant_fact system))).
    { unfold fill, equations, binding_terms, solution. rewrite !map_map. reflexivity. }
    by_spec (map_each_spec D (fun cited entry => let e := equation_of cited in
      fst entry = hole_of cited /\ ~ is_variable (context e) /\
      derives G base 2 (given e) (substitute (fill equations given) (context e)) /\
      derives G base 0 (constant e) (substitute (fill equations constant) (context e)) /\
      (anchored G e \/ forall x, exposed G (context e) x -> In (N.of_nat x) (snd entry)))).
    - intros e [Hd Hv]%Hpremises. unfold check_equation, true_fact in *. next. intros leaf Hleaf. next.
      intros _ ?%Hleaf.
      by_spec assign_handles_spec. intros d Hfilled. next. intros _ <-%N.eqb_eq. rewrite Hfilled, <- Hgiven in Hd.
      by_spec assign_handles_spec. intros v Hfilled'. next. intros _ <-%N.eqb_eq. rewrite Hfilled', <- Hconstant in Hv.
      next. intros _ Hzero%Nat.eqb_eq. rewrite Hzero in Hv. apply at_grade_two in Hd; [|assumption].
      next. intros ms [Hms _]. destruct (existsb _ ms) eqn:Hanchor.
      + finish. repeat split; auto. left.
        apply existsb_exists in Hanchor as (m & Hm%Hms & [Ha%is_silent_spec Hk%N.eqb_eq]%andb_prop).
        unfold is_move in Hm. rewrite Ha, Hk in Hm. exact Hm.
      + by_spec silent_variables_spec. intros xs Hxs. finish. repeat split; eauto using exposed_occurs.
    - intros graph Hgraph. next. generalize (ranks_of graph). intros ranks _ Hdescends. finish.
      apply Forall_map, Forall_forall. intros d Hd.
      apply (Cancel G base equations (fun _ => 2) (equation_of d)); [| | | apply in_map, Hd].
      1: split; [|exists (fun e => N.to_nat (default 0%N (get ranks (N.of_nat (hole e)))))].
      all: intros ?
        (e & <- & ([x targets] & Hentry & Hx & ? & ? & ? & Hguard)%(Forall2_left _ _ _ _ Hgraph))%in_map_iff; auto.
      destruct Hguard as [? | Hguard]; [auto | right].
      intros ? (other & <- & ([y ?] & Hnode%table_of_complete & Hy & _)%(Forall2_left _ _ _ _ Hgraph))%in_map_iff
        Hedge%Hguard.
      simpl in *. rewrite !N2Nat.id in *. subst. unfold descends in Hdescends. rewrite forallb_forall in Hdescends.
      apply Hdescends in Hentry. rewrite forallb_forall in Hentry. apply Hentry in Hedge.
      unfold has in Hedge. destruct Hnode as [? Hnode]. rewrite Hnode in Hedge. apply N.ltb_lt in Hedge. lia.
  Qed.
End Cancel.
