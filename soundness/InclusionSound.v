(** Valid goals are true inclusions: by induction on a run's letters, the goal's rank, the run's silent
    moves, and the goal's position. *)

From Soundness Require Export InclusionRuns.

(** A run with [n'] letters and [m'] silent moves descends from one with [n] and [m]. *)
Definition descends d (n m n' m' : nat) :=
  match d with
  | FewerLetters => n' < n
  | FewerSilentMoves => n' <= n /\ m' < m
  | SameRun => n' <= n /\ m' <= m
  | SameWord => n' <= n
  end.

Section OneGoal.
  Variables (G : grammar) (H : guards) (cited : descent -> term -> list term -> Prop) (right : list term).
  Variables (n m : nat).
  Hypothesis Hguards : valid_guards G H.
  Hypothesis Hcited : forall d s T w e m',
    cited d s T -> descends d n m (length w) m' -> runs G s w e m' -> exists t, In t T /\ has_word G t w e.

  Notation covered w e := (exists t, cover G cited right t /\ has_word G t w e).

  Lemma premise_holds d s V w e m' :
    premise cited d s V -> descends d n m (length w) m' -> runs G s w e m' -> exists t, V t /\ has_word G t w e.
  Proof.
    intros [? | (T & HT & ?)] Hd Hrun; [exists s; unfold has_word; eauto|].
    destruct (Hcited _ _ _ _ _ _ HT Hd Hrun) as (t & ? & ?). eauto.
  Qed.

  Lemma cover_adds_nothing w e : length w <= n -> covered w e -> exists t, In t right /\ has_word G t w e.
  Proof.
    intros Hw (t & Ht & Hword). induction Ht as [| t u _ IH Hmove | s T HT _ IH]; [eauto | |];
      destruct Hword as [m' Hrun].
    - apply IH. exists (S m'). eauto using runs.
    - destruct (Hcited _ _ _ _ _ _ HT Hw Hrun) as (t & ? & ?). eauto.
  Qed.

  Lemma match_holds s w e :
    (forall a s', move G s a s' -> answered G cited right a s') -> length w = n -> runs G s w e m -> covered w e.
  Proof.
    intros Hanswers Hw Hrun. remember m as k eqn:Hk in Hrun.
    destruct Hrun as [s e s' Hmove He | s s' w e k Hmove Hrest | s a s' w e k Hmove Hrest]; apply Hanswers in Hmove.
    - assert (exists u, replies G cited right e u) as (u & t & ? & ?) by (destruct e as [[]|]; easy).
      exists t. split; [|exists 0]; eauto using runs.
    - apply (premise_holds _ _ _ _ _ k Hmove); [simpl; lia | assumption].
    - destruct (premise_holds _ _ _ w e k Hmove) as (u & (t & ? & ?) & k' & ?); [simpl in *; lia | assumption |].
      exists t. split; [|exists k']; eauto using runs.
  Qed.

  Lemma compose_holds d s U arguments w e :
    cited d s U -> guarded_if (returning H s /\ forall t, In t arguments -> reading H t) d ->
    (forall u, In u U -> exists instances, valid_case G H cited right s arguments u instances) ->
    length w = n -> runs G (substitute (argument arguments) s) w e m -> covered w e.
  Proof.
    intros Houter Hd Hcases Hw [(p & -> & Hrun) | (x & w1 & w2 & m1 & m2 & -> & Hm & Hfirst & Hsecond)]%cut_run.
    - (* The run ends inside [s], which is therefore not returning. *)
      assert (Hexits : ~ returning H s) by (intros Hs; exact (returning_never_exits _ _ Hguards _ _ _ _ Hs Hrun)).
      destruct Hd as [-> | [_ []]]; [|contradiction].
      destruct (Hcited _ _ _ w (Exits p) m Houter) as (u & Hu & m' & ?); [simpl; lia | assumption |].
      destruct (Hcases _ Hu) as ([|values rest] & Hsome & Hcover & _); [tauto|].
      eexists. split; [apply Hcover; left; reflexivity|]. exists m'. apply exit_in_instance. assumption.
    - rewrite app_length in Hw.
      assert (Hx : x < length arguments).
      { apply Nat.nle_gt. intros Hx. rewrite argument_missing in Hsecond by assumption.
        exact (nil_has_no_run _ _ Hguards _ _ _ Hsecond). }
      destruct (Hcited _ _ _ w1 (Own x) m1 Houter) as (u & Hu & m1' & ?); [|assumption|].
      { destruct Hd as [-> | (-> & _ & Hread)]; simpl; [lia|].
        pose proof (reading_length _ _ Hguards _ _ _ _ (Hread _ (nth_In _ _ Hx)) Hsecond). lia. }
      destruct (Hcases _ Hu) as (instances & _ & Hcover & d' & Hd' & Hinner).
      destruct (premise_holds _ _ _ w2 e m2 (Hinner _ Hx)) as (? & (values & <- & ?)%in_map_iff & m2' & ?);
        [|assumption|].
      { destruct Hd' as [-> | [-> Hread]]; simpl; [lia|].
        pose proof (reading_length _ _ Hguards _ _ _ _ Hread Hfirst). lia. }
      exists (substitute (argument values) u). split; [|exists (m1' + m2')]; eauto using paste_runs.
  Qed.

  Lemma justified_holds s w e :
    justified G H cited right s -> length w = n -> runs G s w e m -> exists t, In t right /\ has_word G t w e.
  Proof.
    intros Hs Hw Hrun. apply cover_adds_nothing; [lia|].
    destruct Hs as [s Hs | |]; [|eauto using match_holds | eauto using compose_holds].
    apply (premise_holds _ _ _ _ _ m Hs); [simpl; lia | assumption].
  Qed.
End OneGoal.

Lemma lexicographic_induction (P : nat -> nat -> nat -> nat -> Prop) :
  (forall n r m i,
     (forall n' r' m' i',
        n' < n \/ n' = n /\ (r' < r \/ r' = r /\ (m' < m \/ m' = m /\ i' < i)) -> P n' r' m' i') ->
     P n r m i) ->
  forall n r m i, P n r m i.
Proof.
  intros Hstep. induction n as [n ?] using lt_wf_ind. induction r as [r ?] using lt_wf_ind.
  induction m as [m ?] using lt_wf_ind. induction i as [i ?] using lt_wf_ind.
  apply Hstep. intros n' r' m' i' [? | [-> [? | [-> [? | [-> ?]]]]]]; auto.
Qed.

Theorem goals_sound G H goals :
  valid_guards G H -> valid_goals G H goals -> forall i g, goals i g -> included G (goal_left g) (among (goal_right g)).
Proof.
  intros Hguards Hvalid.
  enough (Hall : forall n r m i g w e, goals i g -> goal_rank g = r -> length w = n -> runs G (goal_left g) w e m ->
                 exists t, In t (goal_right g) /\ has_word G t w e).
  { intros i g Hg w e [m Hrun]. eapply Hall; eauto. }
  refine (lexicographic_induction _ _). intros n r m i IH g w e Hg Hr.
  eapply justified_holds; [exact Hguards | | exact (Hvalid _ _ Hg)].
  intros d s T w' e' m' (j & q & Hj & Hmay) Hd.
  refine (IH (length w') q m' j _ _ w' e' Hj eq_refl eq_refl). destruct d; simpl in *; lia.
Qed.

Corollary conclusion_sound G H goals s t w e :
  valid_guards G H -> valid_goals G H goals -> concludes goals s t -> has_word G s w e -> has_word G t w e.
Proof.
  intros Hguards Hvalid [-> | (T & (j & q & Hj & _) & HT)] Hword; [assumption|].
  destruct (goals_sound _ _ _ Hguards Hvalid _ _ Hj _ _ Hword) as (u & ->%HT & ?). assumption.
Qed.
