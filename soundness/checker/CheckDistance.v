(** Distance: a table is built by its ways, and then no rule may offer a shorter one. *)

From Soundness Require Import Distance.
From Soundness Require Export Lengths Book.

Definition cost_of l : N := match l with Tau => 0 | _ => 1 end.

Definition is_closer (one other : lengths) :=
  existsb (fun '(c, n) => (c =? 0) && forallb (fun '(d, m) => negb (d =? 0) || (n <? m)) other)%N one.

Section Distance.
  (** [states] is the number of states, and [tops] lists the heads [Top p X] that have rules. *)
  Variables (names : vocabulary) (book : rule_book) (states : N) (tops : list (N * N)).

  Section Goal.
    Variable aim : goal.

    (** The grammar has a head [Exit p] for every number [p]. Those that no proof can name have this fixed row. *)
    Definition unnamed_exit_row : table N := if meets_goal book aim Nil then put Blank 0 1%N else Blank.

    Definition row_of (rows : grid (table N)) f :=
      let stored := default Blank (get2 rows (fst (head_key f)) (snd (head_key f))) in
      match f with
      | Nil => Blank
      | Exit p => if (p <? states)%N then stored else unnamed_exit_row
      | _ => stored
      end.

    Definition add_way rows w :=
      let f := way_head w in
      let code := match way_end w with Some i => N.succ i | None => 0%N end in
      expect (arity_of names f) Missing ;;
      let* rule := expect (item_at (book f) (first_move w)) Missing in
      let* found := lengths_from book aim (row_of rows) (snd rule) in
      let* entry := expect (find (fun entry => fst entry =? code)%N found) NoWay in
      ret (put2 rows (fst (head_key f)) (snd (head_key f))
        (put (row_of rows f) code (cost_of (fst rule) + snd entry)%N)).

    Definition check_least rows f (rule : label * handle) :=
      let* found := lengths_from book aim (row_of rows) (snd rule) in
      let is_matched '(c, n) :=
        match get (row_of rows f) c with Some m => (m <=? cost_of (fst rule) + n)%N | None => false end ||
        (c =? 0)%N && meets_goal book aim f in
      require (forallb is_matched found) NotLeast.

    Definition cannot_hide rows f :=
      is_empty (book f) || existsb (fun rule => negb (is_tau (fst rule))) (book f) ||
        negb (is_empty (entries (row_of rows f))).

    Definition named_heads :=
      map (fun '(p, X) => Top p X) tops ++ map (fun p => Exit (N.of_nat p)) (seq 0 (N.to_nat states)).

    Definition check_rows ways :=
      let* rows := fold_each add_way Blank ways in
      for_each named_heads (fun f => for_each (book f) (check_least rows f)) ;;
      match aim with
      | Action l => require (negb (is_tau l)) SilentGoal
      | Deadlock => require (forallb (cannot_hide rows) named_heads) Divergent
      end ;; ret rows.
  End Goal.

  Definition checked_table := (goal * grid (table N))%type.

  Definition check_table (written : distance_table) : computation checked_table :=
    let* aim := match goal_label written with Some l => let* l :=
      read_label names l in ret (Action l) | None => ret Deadlock end in
    let* rows := check_rows aim (ways written) in ret (aim, rows).

  Definition separate (checked : checked_table) s t :=
    let (aim, rows) := checked in
    let* from_s := lengths_from book aim (row_of aim rows) s in
    let* from_t := lengths_from book aim (row_of aim rows) t in
    require (is_closer from_s from_t || is_closer from_t from_s) SameDistance.

  Variables (D : handle -> term) (M : prepared).
  Notation G := (statement_grammar M).
  Hypotheses (Hbook : lists_rules D book G) (Htops : lists_heads M tops).

  Notation table_for aim rows := (table_terms (row_of aim rows)).

  Lemma cost_of_spec l : N.to_nat (cost_of l) = cost l.
  Proof. destruct l; reflexivity. Qed.

  Lemma first_rows_by_ways aim : by_ways G aim (table_for aim Blank).
  Proof.
    apply Way with (fun _ _ => None); [constructor|]. intros f e. unfold table_terms, row_of, unnamed_exit_row.
    rewrite get2_blank.
    destruct f as [|p| |]; [|destruct (p <? states)%N; [|destruct (meets_goal _ _ _) eqn:Hnil]|..]; simpl;
      rewrite ?get_put, get_blank; auto.
    destruct e; simpl; [destruct (N.eqb_spec (N.succ (N.of_nat n)) 0); [lia | auto]|].
    right. exists (Exits p), nil_term, 0. repeat split; [auto|]. apply route_met, (meets_goal_spec _ _ _ _ Hbook), Hnil.
  Qed.

  Lemma row_of_put aim rows f new g :
    let updated := row_of aim (put2 rows (fst (head_key f)) (snd (head_key f)) new) g in
    updated = row_of aim rows g \/ g = f /\ updated = new.
  Proof.
    unfold row_of. rewrite get2_put2. destruct (_ && _) eqn:Hkey; [|auto].
    assert (g = f) as ->; [|destruct f as [|p| |]; [|destruct (p <? states)%N|..]; auto].
    apply andb_prop in Hkey as [?%N.eqb_eq ?%N.eqb_eq].
    destruct f, g; cbn [head_key fst snd] in *; try reflexivity; try (exfalso; lia); f_equal; lia.
  Qed.

  Lemma add_way_spec aim rows w :
    by_ways G aim (table_for aim rows) -> ensures D (add_way aim rows w) (fun rows =>
      by_ways G aim (table_for aim rows)).
  Proof.
    intros Hways. unfold add_way. cbv zeta. skip. next. intros rule Hrule%item_at_In.
    by_spec lengths_from_spec; [exact Hbook | reflexivity|]. intros found [Hreal _]. next.
    intros [c n] [Hentry%Hreal <-%N.eqb_eq]%find_some. finish. apply (Way _ _ _ _ Hways). intros f e. cbn [fst snd].
    unfold table_terms at 1 4. edestruct (row_of_put aim rows (way_head w)) as [-> | [Hf ->]]; [auto|]. subst f.
    rewrite get_put. destruct (N.eqb_spec (code_of e) c) as [<-|]; [right | auto]. rewrite end_of_code in Hentry.
    exists (fst rule), (D (snd rule)), (N.to_nat n).
    repeat split; [apply (Moves.listed_rule _ _ _ Hbook), Hrule | assumption|].
    simpl. rewrite N2Nat.inj_add, cost_of_spec. reflexivity.
  Qed.

  Definition rule_is_least aim T f l r :=
    forall e n, route G aim T r e n -> (e = None /\ meets G aim f) \/ exists m, T f e = Some m /\ m <= cost l + n.

  Lemma check_least_spec aim rows f rule :
    ensures D (check_least aim rows f rule) (fun _ =>
      rule_is_least aim (table_for aim rows) f (fst rule) (D (snd rule))).
  Proof.
    unfold check_least. by_spec lengths_from_spec; [exact Hbook | reflexivity|]. intros found [_ Hall]. cbv zeta. next.
    intros _ Hmatched. rewrite forallb_forall in Hmatched.
    intros e n (k & [Hentry | [Hgoal%N.eqb_eq Hmeets]%andb_prop]%Hmatched%orb_prop & ?)%Hall.
    - right. unfold table_terms. destruct (get _ _) as [m|]; [|easy]. apply N.leb_le in Hentry.
      exists (N.to_nat m). rewrite <- cost_of_spec. split; [reflexivity | lia].
    - left. split; [destruct e; simpl in *; [lia | reflexivity] | apply (meets_goal_spec _ _ _ _ Hbook), Hmeets].
  Qed.

  Lemma each_head f : G f = [] \/ In f named_heads \/ exists p, f = Exit p /\ (p <? states)%N = false.
  Proof.
    unfold named_heads. rewrite in_app_iff, !in_map_iff. destruct f as [|p|p X|]; auto.
    - right. destruct (p <? states)%N eqn:Hp; [apply N.ltb_lt in Hp | eauto]. left. right. exists (N.to_nat p).
      rewrite N2Nat.id, in_seq. split; [reflexivity | lia].
    - simpl. destruct (rules M p X) as [|rule] eqn:Hrules; [auto|]. right. left. left. exists (p, X).
      split; [reflexivity|].
      apply Htops. right. exists rule. rewrite Hrules. apply in_eq.
  Qed.

  Lemma unnamed_exit_least aim rows p :
    (p <? states)%N = false -> rule_is_least aim (table_for aim rows) (Exit p) (Exits p) nil_term.
  Proof.
    intros Hp e n (k & Hk & _)%(nil_lengths book aim (row_of aim rows) D G Hbook eq_refl).
    apply (at_head_spec _ _ _ _ Hbook) in Hk as (He & _ & Hnil). apply (meets_goal_spec _ _ _ _ Hbook) in Hnil.
    right. exists 1. unfold table_terms, row_of, unnamed_exit_row. rewrite Hp, Hnil, He, get_put. simpl.
    split; [reflexivity | lia].
  Qed.

  Lemma no_deadlock_is_hidden rows :
    forallb (cannot_hide Deadlock rows) named_heads = true -> no_hidden_deadlock G (table_for Deadlock rows).
  Proof.
    rewrite forallb_forall. intros Hall. split; [reflexivity|]. intros f.
    destruct (each_head f) as [? | [[[Hempty | Hvisible]%orb_prop | Hrow]%Hall%orb_prop | (p & -> & _)]];
      [auto | | | |].
    - left. rewrite Hbook. destruct (book f); easy.
    - apply existsb_exists in Hvisible as (rule & ?%(Moves.listed_rule _ _ _ Hbook) & Hl). right. left. do 2 eexists.
      split; [eassumption|]. now destruct (fst rule).
    - right. right. destruct (entries _) as [|[c n]] eqn:Hentries; [easy|]. exists (end_of c), (N.to_nat n).
      unfold table_terms. rewrite code_of_end. erewrite (proj1 (entries_spec _ c n)); [reflexivity|]. rewrite Hentries.
      apply in_eq.
    - right. left. exists (Exits p), nil_term. simpl. split; [auto | discriminate].
  Qed.

  Definition is_valid (checked : checked_table) := valid_table G (fst checked) (table_for (fst checked) (snd checked)).

  Lemma check_rows_spec aim ways : ensures D (check_rows aim ways) (fun rows => is_valid (aim, rows)).
  Proof.
    unfold check_rows. by_spec (fold_each_spec D (fun rows => by_ways G aim (table_for aim rows)));
      [intros; apply add_way_spec; assumption | apply first_rows_by_ways|]. intros rows Hways.
    by_spec for_each_spec; [intros f _; apply for_each_spec; intros; apply check_least_spec|]. intros ? Hleast.
    cbv beta in Hleast.
    apply ensures_bind with (P := fun _ => visible_goal G aim (table_for aim rows)).
    - destruct aim as [l|]; next; intros _; [now destruct l | apply no_deadlock_is_hidden].
    - intros _ Hvisible. finish. split; [|split]; [assumption..|]. intros f l r e n Hrule. revert e n.
      destruct (each_head f) as [Hnone | [Hf | (p & -> & Hp)]]; [now rewrite Hnone in Hrule | |].
      + apply (rule_is_listed _ _ _ Hbook) in Hrule as (h & Hrule & ->). exact (Hleast _ Hf _ Hrule).
      + destruct Hrule as [[= <- <-] | []]. apply unnamed_exit_least, Hp.
  Qed.

  Lemma check_table_spec written : ensures D (check_table written) is_valid.
  Proof. unfold check_table. skip. by_spec check_rows_spec. intros. finish. assumption. Qed.

  Lemma separate_spec checked s t :
    is_valid checked -> ensures D (separate checked s t) (fun _ => ~ bisimilar (move G) (D s) (D t)).
  Proof.
    destruct checked as [aim rows]. intros Hvalid. unfold separate.
    assert (Hcloser : forall s t one other, are_lengths aim (row_of aim rows) G s one ->
      are_lengths aim (row_of aim rows) G t other ->
      is_closer one other = true -> ~ bisimilar (move G) s t).
    { intros x y one other [Hreal _] [_ Hall] ([c n] & Hroute%Hreal & [->%N.eqb_eq Hfarther]%andb_prop)%existsb_exists.
      apply (distance_sound _ _ _ _ _ Hvalid). exists (N.to_nat n). split; [assumption|].
      rewrite forallb_forall in Hfarther.
      intros m (k & Hk%Hfarther & ?)%Hall. apply N.ltb_lt in Hk. lia. }
    do 2 (by_spec lengths_from_spec; [exact Hbook | reflexivity | intros ? ?]). next.
    intros _ [? | ?]%orb_prop; [eauto|].
    intros ?%bisimilar_sym. eapply Hcloser; [| | |eassumption]; eassumption.
  Qed.
End Distance.
