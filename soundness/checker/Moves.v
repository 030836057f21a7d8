(** Walks through shared terms: substitution, and the moves of a term. *)

From Soundness Require Export Store.

(** Computes a value for a term from the values of the arguments that [needed] picks, once for each handle. *)
Section Walk.
  Context {A : Type} (needed : cell -> list handle) (combine : handle -> cell -> list A -> computation A).

  Fixpoint walk_list (walk : table A -> handle -> computation (table A * A)) memo hs :=
    match hs with
    | [] => ret (memo, [])
    | h :: rest =>
      let* (memo, a) := walk memo h in
      let* (memo, others) := walk_list walk memo rest in ret (memo, a :: others)
    end.

  Fixpoint walk_within (fuel : nat) (memo : table A) h : computation (table A * A) :=
    match get memo h, fuel with
    | Some a, _ => ret (memo, a)
    | None, 0 => fail Internal
    | None, S fuel =>
      let* c := look h in
      let* (memo, values) := walk_list (walk_within fuel) memo (needed c) in
      let* a := combine h c values in
      ret (if is_empty values then memo else put memo h a, a)
    end.

  Definition walk h := let* fuel := inspect size in let* (_, a) := walk_within fuel Blank h in ret a.

  Lemma walk_spec D (P : handle -> A -> Prop) h :
    (forall h c values, describes D h c -> Forall2 P (needed c) values -> ensures D (combine h c values) (P h)) ->
    ensures D (walk h) (P h).
  Proof.
    intros Hcombine.
    assert (Hwalk : forall fuel memo h, all P memo ->
      ensures D (walk_within fuel memo h) (fun '(memo, a) => all P memo /\ P h a)).
    { induction fuel as [|fuel IH]; intros memo k Hmemo; simpl; destruct (get memo k) eqn:?; try finish; auto.
      next. intros c Hc.
      apply ensures_bind with (P := fun '(memo, values) => all P memo /\ Forall2 P (needed c) values).
      - clear - IH Hmemo. revert memo Hmemo. induction (needed c) as [|k ks IHks]; simpl; intros; [finish; auto|].
        next. intros [] []. next. intros [] []. finish. auto.
      - intros [? values] []. next. intros. finish. destruct values; simpl; auto using all_put. }
    unfold walk. skip. by_spec Hwalk; [apply all_blank|]. intros [] []. finish. assumption.
  Qed.
End Walk.

Definition is_closed c := (bound c =? 0)%N.
Definition open_children c := if is_closed c then [] else children (content c).

(** [value x h] replaces the variable [x], whose own handle is [h]. *)
Definition replace_variables (value : N -> handle -> option handle) :=
  walk open_children (fun h c arguments =>
    if is_closed c then ret h else
    match content c with
    | Leaf x => expect (value x h) FreeVariable
    | Node f _ => make (Node f arguments)
    end).

(** Puts the entry [i] for the variable [i], and fails on any other variable. *)
Definition instantiate (arguments : table handle) := replace_variables (fun x _ => get arguments x).

(** A move's action, with a variable's number in binary. *)
Inductive act := Labelled (l : label) | Variable_act (x : N).

Definition action_of a := match a with Labelled l => Does l | Variable_act x => Own (N.to_nat x) end.
Definition is_silent a := match a with Labelled Tau => true | _ => false end.

Definition act_key a : N * N :=
  match a with
  | Labelled Tau => (0, 0)
  | Labelled (Letter a) => (1, a)
  | Labelled (Exits p) => (2, p)
  | Variable_act x => (3, x)
  end%N.

Definition compare_acts a b := compare_pairs N.compare N.compare (act_key a) (act_key b).
Definition same_act a b := match compare_acts a b with Eq => true | _ => false end.
Definition compare_moves := compare_pairs compare_acts N.compare.

Lemma compare_acts_eq a b : compare_acts a b = Eq -> a = b.
Proof. intros H%compare_pairs_eq; auto using N.compare_eq. destruct a as [[]|], b as [[]|]; simpl in H; congruence. Qed.

Lemma compare_moves_eq m n : compare_moves m n = Eq -> m = n.
Proof. apply compare_pairs_eq; auto using compare_acts_eq, N.compare_eq. Qed.

Lemma same_act_spec a b : same_act a b = true <-> a = b.
Proof.
  unfold same_act. split; [destruct (compare_acts a b) eqn:?; auto using compare_acts_eq; easy|].
  intros <-. unfold compare_acts, compare_pairs. rewrite !N.compare_refl. reflexivity.
Qed.

Lemma is_silent_spec a : is_silent a = true <-> action_of a = tau.
Proof. destruct a as [[]|]; easy. Qed.

Lemma action_of_injective a b : action_of a = action_of b -> a = b.
Proof. destruct a, b; simpl; intros [=]; f_equal; [assumption | lia]. Qed.

(** The rules of each head, with handles for their right sides. *)
Definition rule_book := head -> list (label * handle).

Definition rule_terms (D : handle -> term) := map (fun rule : label * handle => (fst rule, D (snd rule))).
Definition lists_rules D (book : rule_book) (G : grammar) := forall f, G f = rule_terms D (book f).

Definition is_leaf h := let* c := look h in ret (match content c with Leaf _ => true | _ => false end).

Definition apply_rule arguments (rule : label * handle) :=
  let* target := instantiate arguments (snd rule) in ret (Labelled (fst rule), target).

Definition own_move x := let* target := make (Node Nil []) in ret (Variable_act x, target).

Definition moves (book : rule_book) h :=
  let* c := look h in
  match content c with
  | Leaf x => let* m := own_move x in ret [m]
  | Node f hs => map_each (apply_rule (array_of hs)) (book f)
  end.

Definition move_at (book : rule_book) h position :=
  let* c := look h in
  match content c with
  | Leaf x => require (position =? 0)%N Missing ;; own_move x
  | Node f hs => let* rule := expect (item_at (book f) position) Missing in apply_rule (array_of hs) rule
  end.

Lemma substitute_closed sigma t : closed t -> substitute sigma t = t.
Proof.
  induction t as [|f ts IH] using term_induction; inversion 1 as [? ? _ Hts]; subst. simpl. f_equal.
  rewrite Forall_forall in Hts. rewrite <- (map_id ts) at 2. apply map_ext_in. auto.
Qed.

Lemma argument_of_handles (D : handle -> term) hs i h : nth_error hs i = Some h -> argument (map D hs) i = D h.
Proof. intros. apply nth_error_nth, map_nth_error. assumption. Qed.

Section Specifications.
  Variable D : handle -> term.

  Lemma is_closed_spec h c : describes D h c -> is_closed c = true -> closed (D h).
  Proof. intros [_ ?] ?%N.eqb_eq. auto. Qed.

  Lemma replace_variables_spec value sigma h :
    (forall x own k, D own = Var (N.to_nat x) -> value x own = Some k -> D k = sigma (N.to_nat x)) ->
    ensures D (replace_variables value h) (fun k => D k = substitute sigma (D h)).
  Proof.
    intros Hvalue. apply (walk_spec _ _ D (fun h k => D k = substitute sigma (D h))). clear h.
    intros h c values Hc. unfold open_children. destruct (is_closed c) eqn:Hclosed; intros Hvalues.
    - finish. rewrite substitute_closed; eauto using is_closed_spec.
    - destruct Hc as [Hterm _]. rewrite Hterm. destruct (content c); simpl in *; next; [eauto|].
      intros k ->. simpl. rewrite map_map. f_equal. apply Forall2_maps, Hvalues.
  Qed.

  Lemma instantiate_spec hs h :
    ensures D (instantiate (array_of hs) h) (fun k => D k = substitute (argument (map D hs)) (D h)).
  Proof. apply replace_variables_spec. intros x _ k _. rewrite get_array. auto using eq_sym, argument_of_handles. Qed.

  Lemma is_leaf_spec h : ensures D (is_leaf h) (fun leaf => negb leaf = true -> ~ is_variable (D h)).
  Proof. unfold is_leaf. next. intros c [-> _]. finish. destruct (content c); easy. Qed.

  Variables (book : rule_book) (G : grammar).
  Hypothesis Hbook : lists_rules D book G.

  Definition is_move h (m : act * handle) := move G (D h) (action_of (fst m)) (D (snd m)).

  Definition are_moves h (ms : list (act * handle)) :=
    (forall m, In m ms -> is_move h m) /\
    forall a t, move G (D h) a t -> exists b k, In (b, k) ms /\ a = action_of b /\ t = D k.

  Lemma apply_rule_spec hs rule :
    ensures D (apply_rule (array_of hs) rule)
      (fun m => fst m = Labelled (fst rule) /\ D (snd m) = substitute (argument (map D hs)) (D (snd rule))).
  Proof. unfold apply_rule. by_spec instantiate_spec. intros. finish. auto. Qed.

  Lemma own_move_spec x : ensures D (own_move x) (fun m => fst m = Variable_act x /\ D (snd m) = nil_term).
  Proof. unfold own_move. next. intros. finish. auto. Qed.

  Lemma listed_rule f rule : In rule (book f) -> In (fst rule, D (snd rule)) (G f).
  Proof. rewrite Hbook. apply (in_map (fun rule => (fst rule, D (snd rule)))). Qed.

  Lemma rule_is_listed f l r : In (l, r) (G f) -> exists h, In (l, h) (book f) /\ r = D h.
  Proof. rewrite Hbook. intros ([? h] & [= <- <-] & ?)%in_map_iff. eauto. Qed.

  Lemma moves_spec h : ensures D (moves book h) (are_moves h).
  Proof.
    unfold moves, are_moves, is_move. next. intros c [-> _]. destruct (content c) as [x | f hs]; simpl.
    - by_spec own_move_spec. intros [a k] [Ha Hk]. simpl in *. subst. finish. split.
      + intros m [<- | []]. simpl. rewrite Hk. constructor.
      + inversion 1. exists (Variable_act x), k. simpl. auto.
    - by_spec map_each_spec; [intros; apply apply_rule_spec|]. intros ms Hms. split.
      + intros m (rule & ? & -> & ->)%(Forall2_right _ _ _ _ Hms). constructor. auto using listed_rule.
      + intros a t (l & r & (k & Hrule & ->)%rule_is_listed & -> & ->)%move_of_app.
        destruct (Forall2_left _ _ _ _ Hms Hrule) as ([b target] & ? & Hb & ?). simpl in *. subst. eauto.
  Qed.

  Lemma move_at_spec h position : ensures D (move_at book h position) (is_move h).
  Proof.
    unfold move_at, is_move. next. intros c [-> _]. destruct (content c) as [x | f hs]; simpl.
    - skip. by_spec own_move_spec. intros m [-> ->]. constructor.
    - next. intros rule ?%item_at_In. by_spec apply_rule_spec. intros m [-> ->]. constructor. auto using listed_rule.
  Qed.
End Specifications.

#[export] Hint Resolve instantiate_spec is_leaf_spec moves_spec move_at_spec : checker.
