(** In which states a symbol can be popped, and which heads come to the top.

    A work list finds only what is true, by an invariant. That it has missed nothing is checked afterwards. *)

From Soundness Require Import Pushdown Index.
From Soundness Require Export Sets.

Fixpoint map_table {A B} (f : A -> B) (t : table A) :=
  match t with
  | Blank => Blank
  | Fork l r => Fork (map_table f l) (map_table f r)
  | Entry l a r => Entry (map_table f l) (f a) (map_table f r)
  end.

Lemma get_map {A B} (f : A -> B) t i : get (map_table f t) i = option_map f (get t i).
Proof.
  change (at_path (map_table f t) (path_of i) = option_map f (at_path t (path_of i))).
  revert t. induction (path_of i); intros []; simpl; auto.
Qed.

Lemma get2_map {A B} (f : A -> B) g i j : get2 (map_table (map_table f) g) i j = option_map f (get2 g i j).
Proof. unfold get2, row. rewrite get_map. destruct (get g i); simpl; rewrite ?get_map, ?get_blank; reflexivity. Qed.

(** The states in which [X] can be popped, if it is on top in one of [states]. *)
Definition after_popping (exits : N -> N -> list N) states X := union_all N.compare (map (fun p => exits p X) states).

Section Summary.
  Variables (successors : N -> N -> list config) (starts : list config).

  Inductive runs : config -> config -> Prop :=
  | runs_refl c : runs c c
  | runs_more p X q alpha beta c : In (q, alpha) (successors p X) -> runs (q, alpha ++ beta) c -> runs (p, X :: beta) c.

  Lemma runs_trans c d e : runs c d -> runs d e -> runs c e.
  Proof. induction 1; eauto using runs_more. Qed.

  Lemma runs_above below c d : runs c d -> runs (fst c, snd c ++ below) (fst d, snd d ++ below).
  Proof. induction 1; simpl in *; [constructor|]. rewrite <- app_assoc in *. eauto using runs_more. Qed.

  Definition is_reached c := exists start, In start starts /\ runs start c.

  (** The owner, a head or else a start, can reach [state] with [rest] in place of its own stack. [place] tells apart
      the suffixes of the right sides, so that they need not be compared. *)
  Record task := { owner : option (N * N); place : N; state : N; rest : list N }.

  (** [popped] has an entry for each head that comes to the top. *)
  Record summary := { popped : grid (list N); emptied : list N }.

  Record progress := {
    pending : list task;
    seen : index unit;
    waiting : grid (list task);
    places : N;
    found : summary }.

  Definition task_key t : list N :=
    match rest t, owner t with
    | _ :: _, _ => [N.succ (place t); state t]
    | [], Some (p, X) => [0; p; X; state t]
    | [], None => [0; state t]
    end%N.

  Definition resume t q := {| owner := owner t; place := N.succ (place t); state := q; rest := tl (rest t) |}.

  Fixpoint new_tasks who first (targets : list config) :=
    match targets with
    | [] => []
    | (q, alpha) :: others =>
      {| owner := who; place := first; state := q; rest := alpha |} :: new_tasks who (count alpha + first)%N others
    end.

  Definition places_after first (targets : list config) := fold_left (fun n c => count (snd c) + n)%N targets first.

  Definition work_on t (w : progress) :=
    let '{| popped := known; emptied := ends |} := found w in
    match rest t, owner t with
    | X :: _, _ =>
      let waits := push (waiting w) (state t) X t in
      match get2 known (state t) X with
      | Some exits => Build_progress (map (resume t) exits ++ pending w) (seen w) waits (places w) (found w)
      | None =>
        let targets := successors (state t) X in
        Build_progress (new_tasks (Some (state t, X)) (places w) targets ++ pending w) (seen w) waits
          (places_after (places w) targets) {| popped := put2 known (state t) X []; emptied := ends |}
      end
    | [], Some (p, X) =>
      Build_progress (map (fun caller => resume caller (state t)) (list_at (waiting w) p X) ++ pending w)
        (seen w) (waiting w) (places w) {| popped := push known p X (state t); emptied := ends |}
    | [], None =>
      Build_progress (pending w) (seen w) (waiting w) (places w) {| popped := known; emptied := state t :: ends |}
    end.

  Definition advance (w : progress) :=
    match pending w with
    | [] => inr (found w)
    | t :: others =>
      let key := task_key t in
      let with_seen keys := Build_progress others keys (waiting w) (places w) (found w) in
      inl (if search key (seen w) then with_seen (seen w) else work_on t (with_seen (insert key tt (seen w))))
    end.

  Definition saturate :=
    loop advance (Build_progress (new_tasks None 0 starts) Vacant Blank (places_after 0 starts)
      (Build_summary Blank [])).

  Definition comes_to_top p X := exists beta, is_reached (p, X :: beta).

  Definition true_task t :=
    match owner t with
    | Some (p, X) => comes_to_top p X /\ runs (p, [X]) (state t, rest t)
    | None => is_reached (state t, rest t)
    end.

  Definition true_summary s :=
    (forall p X exits, get2 (popped s) p X = Some exits ->
       comes_to_top p X /\ forall q, In q exits -> runs (p, [X]) (q, [])) /\
    forall q, In q (emptied s) -> is_reached (q, []).

  Definition true_progress w :=
    Forall true_task (pending w) /\ true_summary (found w) /\
    forall p X t, In t (list_at (waiting w) p X) -> true_task t /\ state t = p /\ rest t = X :: tl (rest t).

  Lemma reached_further c d : is_reached c -> runs c d -> is_reached d.
  Proof. intros (start & ? & ?) ?. exists start. eauto using runs_trans. Qed.

  Lemma true_resume t X q :
    true_task t -> rest t = X :: tl (rest t) -> runs (state t, [X]) (q, []) -> true_task (resume t q).
  Proof.
    unfold true_task. intros Ht Hrest Hpop%(runs_above (tl (rest t))). simpl in *. rewrite <- Hrest in Hpop.
    destruct (owner t) as [[]|]; intuition eauto using runs_trans, reached_further.
  Qed.

  Lemma true_top t X below : true_task t -> rest t = X :: below -> comes_to_top (state t) X.
  Proof.
    unfold true_task. intros Ht Hrest. rewrite Hrest in Ht. destruct (owner t) as [[p Y]|]; [|eexists; eassumption].
    destruct Ht as [[beta ?] ?%(runs_above beta)]. exists (below ++ beta). eapply reached_further; eassumption.
  Qed.

  Lemma true_new_tasks who targets :
    (forall q alpha n, In (q, alpha) targets -> true_task (Build_task who n q alpha)) ->
    forall first, Forall true_task (new_tasks who first targets).
  Proof. induction targets as [|[]]; simpl; auto. Qed.

  Lemma true_work t w : true_task t -> true_progress w -> true_progress (work_on t w).
  Proof.
    destruct w as [tasks keys waits n [known ends]]. unfold true_progress, true_summary, work_on. simpl.
    intros Ht (Htasks & [Hknown Hends] & Hwaits). destruct (rest t) as [|X below] eqn:Hrest.
    - unfold true_task in Ht. rewrite Hrest in Ht.
      destruct (owner t) as [[p X]|]; simpl; (split; [|split; [split|]]); auto.
      + apply Forall_app. split; [|assumption]. apply Forall_map, Forall_forall. intros caller (? & <- & ?)%Hwaits.
        apply true_resume with X; tauto.
      + intros q Y exits. unfold push. rewrite get2_put2.
        destruct (N.eqb_spec q p) as [->|], (N.eqb_spec Y X) as [->|]; simpl; auto. intros [= <-]. split; [tauto|].
        intros r [<- | Hr]; [tauto|]. unfold list_at in Hr. destruct (get2 known p X) eqn:Hold; [|easy].
        eapply Hknown; eauto.
      + intros q [<- |]; auto.
    - assert (Htl : rest t = X :: tl (rest t)) by (rewrite Hrest; reflexivity). pose proof (true_top _ _ _ Ht Hrest).
      destruct (get2 known (state t) X) eqn:Hold; simpl; (split; [apply Forall_app; split | split; [split|]]); auto.
      2, 5: intros p Y u [[= <- <- <-] | ?]%In_push; auto.
      + apply Forall_map, Forall_forall. intros q Hq. apply true_resume with X; auto. eapply Hknown; eauto.
      + apply true_new_tasks. intros q alpha ? ?. split; [assumption|]. eapply runs_more; [eassumption|].
        rewrite app_nil_r. constructor.
      + intros q Y exits. rewrite get2_put2.
        destruct (N.eqb_spec q (state t)) as [->|], (N.eqb_spec Y X) as [->|]; simpl; auto. now intros [= <-].
  Qed.

  Lemma saturate_true s : saturate = Some s -> true_summary s.
  Proof.
    unfold saturate. intros Hs. apply (loop_invariant true_progress _ _ _ _ Hs).
    - split; [|split; [split|]]; simpl; intros *; rewrite ?get2_blank, ?list_at_blank; try easy.
      apply true_new_tasks. intros q alpha ? ?. exists (q, alpha). auto using runs_refl.
    - intros w (Htasks & ? & ?). unfold advance. destruct Htasks; [assumption|]. cbv zeta.
      destruct (search _ _); [|apply true_work; [assumption|]]; (split; [|split]); assumption.
  Qed.

  Section Closure.
    Variable s : summary.

    Definition is_called p X := is_some (get2 (popped s) p X).

    (** By the summary, the stack shows only heads that it knows, and is popped only in states that satisfy [P]. *)
    Fixpoint safe (P : N -> Prop) p stack :=
      match stack with
      | [] => P p
      | X :: below => is_called p X = true /\ forall q, In q (list_at (popped s) p X) -> safe P q below
      end.

    Fixpoint pops_within ends states stack :=
      match states, stack with
      | [], _ => true
      | _, [] => subset N.compare states ends
      | _, X :: below =>
        forallb (fun p => is_called p X) states && pops_within ends (after_popping (list_at (popped s)) states X) below
      end.

    Definition all_pop_within ends := forallb (fun c : config => pops_within ends [fst c] (snd c)).

    Definition is_complete :=
      all_pop_within (emptied s) starts &&
      forallb (fun '(p, X) => all_pop_within (list_at (popped s) p X) (successors p X)) (keys (popped s)).

    Lemma pops_within_safe ends stack : forall states p,
      pops_within ends states stack = true -> In p states -> safe (fun q => In q ends) p stack.
    Proof.
      induction stack as [|X below IH]; intros states p Hpops Hp; (destruct states as [|first others]; [easy|]).
      - exact (subset_spec _ N.compare_eq _ _ Hpops _ Hp).
      - apply andb_prop in Hpops as [Hcalled Hbelow]. rewrite forallb_forall in Hcalled. split; [auto|].
        intros q Hq. apply (IH _ _ Hbelow), (union_all_spec _ N.compare_eq).
        rewrite <- flat_map_concat_map. apply in_flat_map. eauto.
    Qed.

    Lemma all_pop_within_safe ends targets q alpha :
      all_pop_within ends targets = true -> In (q, alpha) targets -> safe (fun r => In r ends) q alpha.
    Proof. unfold all_pop_within. rewrite forallb_forall. intros Hall ?%Hall. eauto using pops_within_safe, in_eq. Qed.

    Definition complete_summary :=
      (forall q alpha, In (q, alpha) starts -> safe (fun r => In r (emptied s)) q alpha) /\
      forall p X q alpha, is_called p X = true -> In (q, alpha) (successors p X) ->
        safe (fun r => In r (list_at (popped s) p X)) q alpha.

    Lemma is_complete_spec : is_complete = true -> complete_summary.
    Proof.
      intros [? Hheads]%andb_prop. split; [eauto using all_pop_within_safe|]. intros p X q alpha Hcalled.
      rewrite forallb_forall in Hheads. apply all_pop_within_safe, (Hheads (p, X)), keys_spec.
      unfold is_called in Hcalled. destruct (get2 _ _ _); [eauto | easy].
    Qed.

    Lemma reached_is_safe c : complete_summary -> is_reached c -> safe (fun r => In r (emptied s)) (fst c) (snd c).
    Proof.
      intros [Hstarts Hheads] ([q alpha] & Hstart%Hstarts & Hruns). change q with (fst (q, alpha)) in Hstart.
      change alpha with (snd (q, alpha)) in Hstart at 2.
      induction Hruns as [|p X r gamma beta c Hnext _ IH]; [assumption|].
      destruct Hstart as [Hcalled Hbelow]. apply IH. pose proof (Hheads _ _ _ _ Hcalled Hnext) as Hsafe.
      clear - Hsafe Hbelow. simpl. revert r Hsafe. induction gamma; simpl; [auto | intuition].
    Qed.
  End Closure.

  Definition sorted s :=
    {| popped := map_table (map_table (set_of N.compare)) (popped s); emptied := set_of N.compare (emptied s) |}.

  Definition summarise := let? s := option_map sorted saturate in if is_complete s then Some s else None.

  Theorem summarise_spec s : summarise = Some s -> true_summary s /\ complete_summary s.
  Proof.
    unfold summarise. destruct saturate as [raw|] eqn:Hraw; [simpl | easy]. intros. succeeds.
    split; [|auto using is_complete_spec]. destruct (saturate_true _ Hraw) as [Hknown Hends]. split; simpl.
    - intros p X exits. rewrite get2_map. destruct (get2 _ _ _) eqn:Hold; [intros [= <-] | easy].
      apply Hknown in Hold as [? ?]. split; [assumption|]. intros q ?%(from_set_of _ N.compare_eq). auto.
    - intros q ?%(from_set_of _ N.compare_eq). auto.
  Qed.
End Summary.
