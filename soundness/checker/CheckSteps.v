(** The steps of a tableau. *)

From Soundness Require Export CheckCancel.

(** A base pair, with the handles of its sides. *)
Record loaded_pair := { left_handle : handle; right_handle : handle; written : written_pair }.

(** What a step concludes, and for Cancel what its components do. *)
Definition conclusions := (fact * option (table fact))%type.

Definition cite_fact (facts : table conclusions) i := let* entry := cite facts i in ret (fst entry).

Section Steps.
  Variables (names : vocabulary) (book : rule_book) (marks : marking) (terms : table handle) (pairs :
    table loaded_pair).

  Definition check_unfold s t :=
    let* left_leaf := is_leaf s in
    let* right_leaf := is_leaf t in
    require (negb left_leaf && negb right_leaf) VariableSide ;;
    let* ms := moves book s in
    let* ns := moves book t in
    let ms := set_of compare_moves ms in
    let ns := set_of compare_moves ns in
    require (subset compare_moves ms ns && subset compare_moves ns ms) DifferentMoves ;;
    ret (Build_fact s t 0).

  Definition check_instance premise (listed : list (N * N)) :=
    require (ascends (map fst listed)) NotAscending ;;
    let* bindings := map_each (fun '(x, position) => let* h := cite terms position in ret (x, h)) listed in
    let values := table_of bindings in
    let* s := assign_handles values (lhs premise) in
    let* t := assign_handles values (rhs premise) in
    ret (Build_fact s t (grade premise)).

  Definition check_decompose f premises :=
    let* s := apply_head names f (map lhs premises) in
    let* t := apply_head names f (map rhs premises) in
    let grades := array_of (map grade premises) in
    ret (Build_fact s t (list_max (map (fun i => default 0 (get grades i)) (marks f)))).

  Definition cite_equation facts e :=
    let* L := cite terms (equation_context e) in
    let* d := cite_fact facts (given_step e) in
    let* v := cite_fact facts (constant_step e) in
    ret (Build_cited_equation (equation_hole e) L d v).

  Definition only (m : computation fact) : computation conclusions := let* f := m in ret (f, None).

  Definition check_step (facts : table conclusions) step : computation conclusions :=
    match step with
    | Refl_step position => only (let* s := cite terms position in ret (Build_fact s s 0))
    | Unfold_step i j => only (let* s := cite terms i in let* t := cite terms j in check_unfold s t)
    | Sym_step i => only (let* f := cite_fact facts i in ret (Build_fact (rhs f) (lhs f) (grade f)))
    | Instance_step i listed => only (let* f := cite_fact facts i in check_instance f listed)
    | Base_step i =>
      only (let* p := cite pairs i in
            ret (Build_fact (left_handle p) (right_handle p) (if is_lockstep (written p) then 0 else 1)))
    | Trans_step i j =>
      only (let* f := cite_fact facts i in
            let* g := cite_fact facts j in
            require (rhs f =? lhs g)%N BrokenChain ;; ret (Build_fact (lhs f) (rhs g) (min (grade f + grade g) 2)))
    | Decompose_step f positions =>
      only (let* premises := map_each (cite_fact facts) positions in check_decompose f premises)
    | Cancel_step equations =>
      let* system := map_each (cite_equation facts) equations in
      let* components := check_cancel book marks system in
      let components := array_of components in
      let* first := cite components 0 in ret (first, Some components)
    | Component_step i j =>
      only (let* components := expect (let? entry := get facts i in snd entry) NotACancel in cite components j)
    end.

  Variables (D : handle -> term) (G : grammar) (base : list base_pair).

  Definition pair_terms p :=
    {| left_side := D (left_handle p); right_side := D (right_handle p); lockstep := is_lockstep (written p) |}.

  Hypotheses (Hbook : lists_rules D book G) (Hmarks : covers_silent G marks).
  Hypothesis Hpairs : all (fun _ p => In (pair_terms p) base) pairs.

  Notation is_true := (true_fact D G base).

  Definition true_conclusions (c : conclusions) :=
    is_true (fst c) /\ forall components, snd c = Some components -> all (fun _ => is_true) components.

  Lemma cite_fact_spec facts i : all (fun _ => true_conclusions) facts -> ensures D (cite_fact facts i) is_true.
  Proof. intros Hfacts. unfold cite_fact. next. intros ? []%Hfacts. finish. assumption. Qed.

  Local Hint Resolve cite_fact_spec : checker.

  Lemma check_unfold_spec s t : ensures D (check_unfold s t) is_true.
  Proof.
    assert (Hincluded : forall s t ms ns a u, are_moves D G s ms -> are_moves D G t ns ->
      subset compare_moves (set_of compare_moves ms) (set_of compare_moves ns) = true -> move G (D s) a u ->
        move G (D t) a u).
    { intros ? ? ms ns a u [_ Hms] [Hns _] Hsubset%(subset_spec _ compare_moves_eq) (b & k & Hm & -> & ->)%Hms.
      apply (Hns (b, k)), (from_set_of _ compare_moves_eq), Hsubset, (set_of_spec _ compare_moves_eq), Hm. }
    unfold check_unfold. do 6 (next; intros). finish. succeeds. apply Unfold; auto. split; eauto.
  Qed.

  Lemma check_instance_spec premise listed : is_true premise -> ensures D (check_instance premise listed) is_true.
  Proof.
    intros. unfold check_instance. do 2 skip. cbv zeta. by_spec assign_handles_spec. intros s Hs.
    by_spec assign_handles_spec. intros t Ht. finish. unfold true_fact. simpl. rewrite Hs, Ht. apply Instance.
    assumption.
  Qed.

  Lemma check_decompose_spec f premises :
    (forall p, In p premises -> is_true p) -> ensures D (check_decompose f premises) is_true.
  Proof.
    intros Hpremises. unfold check_decompose. next. intros s Hs. next. intros t Ht. finish.
    unfold true_fact. cbn [lhs rhs grade]. rewrite Hs, Ht.
    apply Decompose with (fun i => default 0 (nth_error (map grade premises) i)); rewrite !map_length; [reflexivity|..].
    - intros i Hi%nth_error_Some. destruct (nth_error premises i) as [p|] eqn:Hp; [|easy].
      erewrite !argument_of_handles, map_nth_error by eauto using map_nth_error. apply Hpremises, (nth_error_In _ _ Hp).
    - intros i _ Hi%(silent_positions_are_marked _ _ Hmarks).
      pose proof (proj1 (list_max_le (map (fun i =>
        default 0 (get (array_of (map grade premises)) i)) (marks f)) _) (le_n _)) as Hall.
      rewrite Forall_map, Forall_forall in Hall. apply Hall in Hi. rewrite get_array, Nat2N.id in Hi. exact Hi.
  Qed.

  Lemma only_spec m : ensures D m is_true -> ensures D (only m) true_conclusions.
  Proof. intros. unfold only. next. intros. finish. easy. Qed.

  Lemma check_step_spec facts step :
    all (fun _ => true_conclusions) facts -> ensures D (check_step facts step) true_conclusions.
  Proof.
    intros Hfacts. destruct step; cbn [check_step]; try apply only_spec.
    - skip. finish. apply Refl.
    - do 2 skip. apply check_unfold_spec.
    - next. intros. finish. apply Sym. assumption.
    - next. apply (fun f => check_instance_spec f _).
    - next. intros p Hp%Hpairs. finish. exact (Base _ _ _ Hp).
    - next. intros f Hf. next. intros g Hg. next. intros _ Hchain%N.eqb_eq. finish.
      unfold true_fact in *. rewrite Hchain in Hf. exact (Trans _ _ _ _ _ _ _ Hf Hg).
    - by_spec (map_each_spec D (fun _ => is_true)); [auto with checker|]. intros cited Hcited.
      apply check_decompose_spec. intros p (? & _ & ?)%(Forall2_right _ _ _ _ Hcited). assumption.
    - by_spec (map_each_spec D (fun _ e => is_true (given_fact e) /\ is_true (constant_fact e))).
      { intros e _. unfold cite_equation. do 3 (next; intros). finish. auto. }
      intros system Hsystem. by_spec (check_cancel_spec _ _ _ _ base Hbook Hmarks).
      { intros e (? & _ & ?)%(Forall2_right _ _ _ _ Hsystem). assumption. }
      intros components Htrue. assert (Hall : all (fun _ => is_true) (array_of components)).
      { intros i f. rewrite get_array. intros ?%nth_error_In. rewrite Forall_forall in Htrue. auto. }
      cbv zeta. next. intros first ?%Hall. finish. split; [assumption | intros ? [= <-]; assumption].
    - next. intros components Hcomponents. destruct (get facts _) eqn:Hentry; [|easy]. next. eapply Hfacts; eassumption.
  Qed.
End Steps.
