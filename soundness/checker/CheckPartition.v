(** Partition: the members of one class are bisimilar. *)

From Soundness Require Export Load.

(** The class of each member, and its position there. *)
Definition seating := table (N * N).

Record seated_move := { seated_act : act; target : handle; target_class : N; target_position : N }.

Definition compare_offers := compare_pairs compare_acts N.compare.

Definition share_class (seats : seating) s t :=
  match get seats s, get seats t with Some (c, _), Some (d, _) => (c =? d)%N | _, _ => false end.

Section Classes.
  Variables (book : rule_book) (seats : seating).

  Definition seated_moves h :=
    let* ms := moves book h in
    map_each (fun '(a, k) => let* (c, position) := expect (get seats k) LeavesPartition in
      ret (Build_seated_move a k c position)) ms.

  Section Class.
    Variable class : N.

    Definition is_inert m := is_silent (seated_act m) && (target_class m =? class)%N.
    Definition offers ms := map (fun m => (seated_act m, target_class m)) (filter (fun m => negb (is_inert m)) ms).

    (** [members] has the moves of each member. *)
    Definition reached_offers (members : table (list seated_move)) root :=
      let inert_targets h := map target (filter is_inert (default [] (get members h))) in
      let? met := reach inert_targets [root] in
      Some (flat_map (fun entry => offers (default [] (get members (fst entry)))) (entries met)).

    Definition check_member members signature h position ms :=
      if existsb (fun m => is_inert m && (target_position m <? position)%N) ms then ret tt else
      let* met := expect (reached_offers members h) Internal in
      require (subset compare_offers signature (set_of compare_offers met)) MissingAnswer.

    Definition check_class (members : list handle) :=
      let* listed := map_each (fun h => let* ms := seated_moves h in ret (h, ms)) members in
      let signature := set_of compare_offers (flat_map (fun entry => offers (snd entry)) listed) in
      let by_member := table_of listed in
      for_each listed (fun '(h, ms) =>
        let* (_, position) := cite seats h in check_member by_member signature h position ms).
  End Class.

  Variables (D : handle -> term) (G : grammar).
  Hypothesis Hbook : lists_rules D book G.

  Definition seated h class := exists position, get seats h = Some (class, position).

  Definition are_seated_moves h ms :=
    (forall m, In m ms -> move G (D h) (action_of (seated_act m)) (D (target m)) /\
                          get seats (target m) = Some (target_class m, target_position m)) /\
    forall a t, move G (D h) a t -> exists m, In m ms /\ a = action_of (seated_act m) /\ t = D (target m).

  Lemma seated_moves_spec h : ensures D (seated_moves h) (are_seated_moves h).
  Proof.
    unfold seated_moves. next. intros ms [Hreal Hall].
    by_spec (map_each_spec D (fun m seated_one => m = (seated_act seated_one, target seated_one) /\
      get seats (target seated_one) = Some (target_class seated_one, target_position seated_one))).
    - intros [a k] _. next. intros [] ?. finish. auto.
    - intros found Hfound. split.
      + intros m (? & Hm%Hreal & -> & ?)%(Forall2_right _ _ _ _ Hfound). auto.
      + intros a t (b & k & (m & ? & [= -> ->] & _)%(Forall2_left _ _ _ _ Hfound) & ? & ?)%Hall. eauto.
  Qed.

  Lemma inert_move class h ms m :
    are_seated_moves h ms -> In m ms -> is_inert class m = true ->
    move G (D h) tau (D (target m)) /\ get seats (target m) = Some (class, target_position m).
  Proof. intros [Hreal _] ?%Hreal [<-%is_silent_spec <-%N.eqb_eq]%andb_prop. assumption. Qed.

  (** Silent moves lead [h] to a member of its class that makes the offer. *)
  Definition can_offer class h (offer : act * N) :=
    exists u k, silently (move G) (D h) (D u) /\ seated u class /\ move G (D u) (action_of (fst offer)) (D k) /\
      seated k (snd offer).

  Lemma reached_offers_spec class members root met :
    all are_seated_moves members -> seated root class -> reached_offers class members root = Some met ->
    forall offer, In offer met -> can_offer class root offer.
  Proof.
    unfold reached_offers. intros Hmembers Hroot Hmet offer Hoffer. destruct (reach _ _) as [seen|] eqn:Hseen; succeeds.
    apply in_flat_map in Hoffer as ([u ?] & Hu%entries_spec & (m & <- & [Hm _]%filter_In)%in_map_iff).
    assert (Hreached : has seen u = true) by (unfold has; rewrite Hu; reflexivity).
    apply (reach_spec _ _ _ Hseen) in Hreached.
    assert (silently (move G) (D root) (D u) /\ seated u class) as [? ?].
    { clear Hu Hm. induction Hreached as [x [<- | []] | x y _ [? _] Hy]; [auto|].
      apply in_map_iff in Hy as (n & <- & [Hn Hinert]%filter_In). destruct (get members x) eqn:Hx; [|easy].
      destruct (inert_move _ _ _ _ (Hmembers _ _ Hx) Hn Hinert).
      split; [eauto using silently_trans | eexists; eassumption]. }
    simpl in Hm. destruct (get members u) eqn:Hms; [|easy]. apply (Hmembers _ _ Hms) in Hm as [? ?].
    exists u, (target m). repeat split; auto. eexists. eassumption.
  Qed.

  (** Each move of a member is inert, or is an offer that every member can make. *)
  Definition good_class class :=
    forall s a t, seated s class -> move G (D s) a t ->
    exists b k other, a = action_of b /\ t = D k /\ seated k other /\
      ((a = tau /\ other = class) \/ forall h, seated h class -> can_offer class h (b, other)).

  Lemma check_class_spec class members :
    (forall h, seated h class -> In h members) -> ensures D (check_class class members) (fun _ => good_class class).
  Proof.
    intros Hmembers. unfold check_class.
    by_spec (map_each_spec D (fun h entry => fst entry = h /\ are_seated_moves h (snd entry))).
    { intros h _. by_spec seated_moves_spec. intros. finish. auto. }
    intros listed Hlisted. cbv zeta. set (signature := set_of _ _).
    assert (Hmoves : forall h ms, In (h, ms) listed -> are_seated_moves h ms).
    { intros h ms (? & _ & <- & ?)%(Forall2_right _ _ _ _ Hlisted). assumption. }
    assert (Hentry : forall h, seated h class -> exists ms, In (h, ms) listed).
    { intros h ([? ms] & ? & <- & _)%Hmembers%(Forall2_left _ _ _ _ Hlisted). eauto. }
    by_spec (for_each_spec D (fun entry => forall position, get seats (fst entry) = Some (class, position) ->
      (exists k earlier, move G (D (fst entry)) tau (D k) /\ get seats k = Some (class, earlier) /\
        (earlier < position)%N) \/
      forall offer, In offer signature -> can_offer class (fst entry) offer)).
    - intros [h ms] Hms%Hmoves. next. intros [c position] Hseat. unfold check_member.
      destruct (existsb _ ms) eqn:Hdefers.
      + finish. simpl. rewrite Hseat. intros ? [= -> <-]. left.
        apply existsb_exists in Hdefers as (m & Hm & [Hinert ?%N.ltb_lt]%andb_prop).
        destruct (inert_move _ _ _ _ Hms Hm Hinert). eauto.
      + next. intros met Hmet. next. intros _ Hsubset%(subset_spec _ compare_moves_eq) ? ?. right.
        intros offer ?%Hsubset%(from_set_of _ compare_moves_eq).
        eapply reached_offers_spec; [ | eexists | |]; try eassumption.
        intros k ? ?%table_of_sound. auto.
    - intros _ Hroots.
      assert (Hall : forall position h, get seats h = Some (class, position) -> forall offer, In offer signature ->
        can_offer class h offer).
      { induction position as [position IH] using (well_founded_induction N.lt_wf_0). intros h Hh offer Hoffer.
        destruct (Hentry h) as [ms Hms]; [eexists; eassumption|].
        destruct (Hroots _ Hms _ Hh) as [(k & earlier & ? & Hk & Hearlier) | ?]; [|auto].
        destruct (IH _ Hearlier _ Hk _ Hoffer) as (u & v & ? & ?). exists u, v. eauto. }
      intros s a t [ms Hms]%Hentry Hmove. destruct (Hmoves _ _ Hms) as [Hreal Hcomplete].
      apply Hcomplete in Hmove as (m & Hm & -> & ->). exists (seated_act m), (target m), (target_class m).
      repeat split; [eexists; apply Hreal, Hm|]. destruct (is_inert class m) eqn:Hinert.
      + apply andb_prop in Hinert as [?%is_silent_spec ?%N.eqb_eq]. auto.
      + right. intros h [position Hh]. apply (Hall _ _ Hh), (set_of_spec _ compare_moves_eq), in_flat_map.
        exists (s, ms). split; [assumption|]. apply in_map_iff. exists m. rewrite filter_In, Hinert. auto.
  Qed.

  Lemma good_classes_bisimilar s t :
    (forall h class, seated h class -> good_class class) -> share_class seats s t = true ->
      bisimilar (move G) (D s) (D t).
  Proof.
    intros Hgood Hshare. exists (fun x y => exists s t class, x = D s /\ y = D t /\ seated s class /\ seated t class).
    split; [split|].
    - intros x y (a & b & c & ? & ? & ? & ?). exists b, a, c. auto.
    - intros x y l x' (a & b & c & -> & -> & Ha & Hb) Hmove.
      destruct (Hgood _ _ Ha _ _ _ Ha Hmove) as (e & k & other & -> & -> & ? & [[? ->] | Hoffer]); [left; eauto 8|].
      destruct (Hoffer _ Hb) as (u & v & ? & ? & ? & ?). right. exists (D u), (D v). repeat split; eauto 8.
    - unfold share_class, seated in *.
      destruct (get seats s) as [[c ?]|] eqn:?, (get seats t) as [[? ?]|] eqn:?; try easy.
      apply N.eqb_eq in Hshare as <-. exists s, t, c. eauto 6.
  Qed.
End Classes.

Definition require_closed h := let* c := look h in require (is_closed c) AnyOutsidePattern.

Definition check_classes book (terms : table handle) (written : list (list N)) : computation seating :=
  let* classes := map_each (map_each (cite terms)) written in
  let classes := numbered classes in
  let places :=
    flat_map (fun '(c, members) => map (fun '(position, h) => (h, (c, position))) (numbered members)) classes in
  let seats := table_of places in
  for_each places (fun '(h, (c, position)) =>
    require_closed h ;;
    let* (d, first) := cite seats h in require ((c =? d) && (position =? first))%N RepeatedMember) ;;
  for_each classes (fun '(c, members) => check_class book seats c members) ;;
  ret seats.

Theorem check_classes_spec D G book terms written :
  lists_rules D book G ->
  ensures D (check_classes book terms written)
    (fun seats => forall s t, share_class seats s t = true -> bisimilar (move G) (D s) (D t)).
Proof.
  intros Hbook. unfold check_classes. eapply ensures_bind; [apply ensures_nothing | intros classes _]. cbv zeta. skip.
  set (seats := table_of _).
  assert (Hseats : forall h c, seated seats h c -> exists members, In (c, members) (numbered classes) /\ In h members).
  { intros h c [position ([? members] & ? & Hplace)%table_of_sound%in_flat_map].
    apply in_map_iff in Hplace as ([? ?] & [= -> -> ->] & ?%numbered_spec). eauto using nth_error_In. }
  by_spec (for_each_spec D (fun entry => good_class seats D G (fst entry))).
  - intros [c members] Hc%numbered_spec. apply check_class_spec; [assumption|].
    intros h (? & ?%numbered_spec & ?)%Hseats. simpl in *. congruence.
  - intros _ Hgood. finish. intros s t. apply good_classes_bisimilar. intros h c (? & Hc & _)%Hseats.
    exact (Hgood _ Hc).
Qed.

Definition check_partition names book written_terms classes s t :=
  let* terms := load_terms names No_leaves written_terms in
  let* seats := check_classes book terms classes in require (share_class seats s t) OtherClaim.

Theorem check_partition_spec D G names book written_terms classes s t :
  lists_rules D book G ->
  ensures D (check_partition names book written_terms classes s t) (fun _ => bisimilar (move G) (D s) (D t)).
Proof. intros. unfold check_partition. skip. by_spec check_classes_spec; [eassumption|]. intros. next. auto. Qed.
