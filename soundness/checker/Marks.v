(** The silent positions of auxiliary heads: found by rounds without a proof, and then checked to be closed. *)

From Soundness Require Export Load Book.

Definition marking := head -> list N.

Definition marked (marks : marking) f i := In (N.of_nat i) (marks f).

Definition marked_children (marks : marking) c :=
  match content c with
  | Node f hs =>
    if is_closed c then [] else
    let arguments :=
      array_of hs in flat_map (fun i => match get arguments i with Some h => [h] | None => [] end) (marks f)
  | Leaf _ => []
  end.

(** The variables that have an occurrence below marked positions alone. *)
Definition silent_variables marks :=
  walk (marked_children marks) (fun _ c values =>
    ret match content c with Leaf x => [x] | Node _ _ => union_all N.compare values end).

Definition silent_variables_of_rules marks (own : list (label * handle)) :=
  let* sets := map_each (fun rule => silent_variables marks (snd rule)) (filter (fun rule => is_tau (fst rule)) own) in
  ret (union_all N.compare sets).

Section Finding.
  Variables (tops : N -> N -> list N) (auxiliary : table (list (label * handle))).

  Definition marking_of (found : table (list N)) : marking :=
    fun f => match f with Top p X => tops p X | Aux n => default [] (get found n) | _ => [] end.

  (** Tells whether the round has found a new mark. *)
  Definition marking_round heads found :=
    fold_each (fun '(changed, found) '(n, own) =>
      let* variables := silent_variables_of_rules (marking_of found) own in
      ret (if subset N.compare variables (marking_of found (Aux n)) then (changed, found)
        else (true, put found n variables)))
      (false, found) heads.

  Fixpoint marking_rounds (doublings : nat) heads found :=
    match doublings with
    | 0 => marking_round heads found
    | S n =>
      let* (changed, found) := marking_rounds n heads found in
      if changed : bool then marking_rounds n heads found else ret (false, found)
    end.

  (** A round goes up the heads and down again, so that a chain in either direction takes one. *)
  Definition find_marks :=
    let heads := set_of (fun a b => N.compare (fst a) (fst b)) (entries auxiliary) in
    let* (_, found) := marking_rounds most_doublings (heads ++ rev_append heads []) Blank in
    let marks := marking_of found in
    for_each (entries auxiliary) (fun '(n, own) =>
      let* variables := silent_variables_of_rules marks own in
      require (subset N.compare variables (marks (Aux n))) Internal) ;;
    ret marks.
End Finding.

Lemma nothing_occurs_in_closed P t x : occurs P t x -> ~ closed t.
Proof.
  induction 1 as [|f ts i t x _ Ht]; inversion 1 as [? ? _ Hts]; subst. rewrite Forall_forall in Hts.
  eauto using nth_error_In.
Qed.

Definition covers_silent (G : grammar) marks := forall f, closed_marks (marked marks) f (G f).

Section Specifications.
  Variable D : handle -> term.

  Lemma silent_variables_spec marks h :
    ensures D (silent_variables marks h) (fun xs => forall x, occurs (marked marks) (D h) x -> In (N.of_nat x) xs).
  Proof.
    apply (walk_spec _ _ D (fun h xs => forall x, occurs (marked marks) (D h) x -> In (N.of_nat x) xs)). clear h.
    intros h c values Hc Hvalues. finish. intros x Hx. unfold marked_children in Hvalues.
    destruct (is_closed c) eqn:Hclosed; [destruct (nothing_occurs_in_closed _ _ _ Hx); eauto using is_closed_spec|].
    rewrite (proj1 Hc) in Hx. destruct (content c) as [y | f hs]; inversion Hx as [|? ? i t ? Hi Ht]; subst.
    - rewrite N2Nat.id. apply in_eq.
    - rewrite nth_error_map in Ht. destruct (nth_error hs i) as [k|] eqn:Hk; [injection Ht as <- | easy].
      destruct (Forall2_left _ _ _ k Hvalues) as (xs & ? & ?).
      + apply in_flat_map. exists (N.of_nat i). rewrite get_array, Nat2N.id, Hk. simpl. auto.
      + apply (union_all_spec _ N.compare_eq), in_concat. eauto.
  Qed.

  Lemma silent_variables_of_rules_spec marks own :
    ensures D (silent_variables_of_rules marks own)
      (fun xs => forall h x, In (Tau, h) own -> occurs (marked marks) (D h) x -> In (N.of_nat x) xs).
  Proof.
    unfold silent_variables_of_rules. by_spec map_each_spec; [intros; apply silent_variables_spec|].
    intros sets Hsets. finish. intros h x ? ?.
    destruct (Forall2_left _ _ _ (Tau, h) Hsets) as (xs & ? & ?); [apply filter_In; auto|].
    apply (union_all_spec _ N.compare_eq), in_concat. eauto.
  Qed.

  Lemma find_marks_spec G tops auxiliary :
    marks_suffice G tops ->
      ensures D (find_marks tops auxiliary) (covers_silent (extend G (auxiliary_rules D auxiliary))).
  Proof.
    intros Htops. unfold find_marks. eapply ensures_bind; [apply ensures_nothing|]. intros [? found] _. cbv zeta.
    set (marks := marking_of tops found).
    by_spec (for_each_spec D (fun entry => forall h x, In (Tau, h) (snd entry) ->
      occurs (marked marks) (D h) x -> marked marks (Aux (fst entry)) x)).
    - intros [n own] _. by_spec silent_variables_of_rules_spec. intros xs Hxs. next.
      intros _ Hsubset%(subset_spec _ N.compare_eq) h x ? ?. apply Hsubset. eauto.
    - intros _ Hall. finish. intros [| | |n]; try (apply Htops; reflexivity).
      intros r i ([? h] & [= -> <-] & Hrule)%in_map_iff. destruct (get auxiliary n) as [own|] eqn:Hown; [|easy].
      apply entries_spec in Hown. exact (Hall _ Hown _ _ Hrule).
  Qed.
End Specifications.

Lemma exposed_occurs G marks t x : covers_silent G marks -> exposed G t x -> occurs (marked marks) t x.
Proof.
  intros Hclosed. induction 1 as [|f ts r i x Hrule _ Hr _ Hi]; [constructor|].
  apply occurs_below with i (argument ts i); [eapply Hclosed; eassumption | | assumption].
  destruct (le_lt_dec (length ts) i); [|apply nth_error_nth'; assumption].
  rewrite argument_missing in Hi by assumption. inversion Hi as [|? ? [|]]; discriminate.
Qed.
