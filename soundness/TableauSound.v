(** Whatever a valid base derives is branching bisimilar.

    Let E be a convex congruence that holds every instance of all that is derived. Then so is the
    refinement of E. The least such E is therefore its own refinement, and so a bisimulation. *)

From Soundness Require Import Signatures Contexts Tableau.

Lemma fill_cases system x :
  (forall solution, fill system solution x = Var x) \/
  exists e, In e system /\ x = hole e /\ forall solution, fill system solution x = solution e.
Proof.
  unfold fill. induction system as [|e system IH]; simpl; [auto|].
  destruct (Nat.eqb_spec x (hole e)); [eauto 6|]. destruct IH as [|(d & ? & ? & ?)]; eauto 6.
Qed.

(** To relate all arguments it is enough to relate those that are there. *)
Lemma all_arguments (R : term -> term -> Prop) sigma A B i :
  length A = length B -> R nil_term nil_term ->
  (i < length A -> R (substitute sigma (argument A i)) (substitute sigma (argument B i))) ->
  R (argument (map (substitute sigma) A) i) (argument (map (substitute sigma) B) i).
Proof.
  intros. rewrite !argument_map. destruct (le_lt_dec (length A) i); [|auto].
  rewrite !argument_missing by lia. assumption.
Qed.

Section Soundness.
  Variables (G : grammar) (base : list base_pair).
  Hypothesis Hvalid : valid_base G base.

  Notation "t .[ sigma ]" := (substitute sigma t) (at level 2, left associativity).
  Notation derives := (derives G base).

  Definition holds_derived (E : term -> term -> Prop) :=
    forall g s t sigma, derives g s t -> E s.[sigma] t.[sigma].

  Section Refinement.
    Variable E : term -> term -> Prop.
    Hypotheses (Hconvex : convex (move G) E) (Hcongruence : congruence E) (Hderived : holds_derived E).
    Let E_refl := convex_refl _ _ Hconvex.
    Let E_sym := convex_sym _ _ Hconvex.

    Notation follows := (follows G E).
    Notation included := (included (move G) E).

    (** The meaning of the grades 0 and 1, on paths of at most [n] moves. *)
    Definition both_follow g n s t :=
      forall sigma, follows g n s.[sigma] t.[sigma] /\ follows g n t.[sigma] s.[sigma].

    Lemma both_follow_zero g h s t : derives h s t -> both_follow g 0 s t.
    Proof. split; eauto using follows_zero. Qed.

    Lemma unfold_follows n s t sigma :
      ~ is_variable s -> E s.[sigma] t.[sigma] -> (forall l u, move G s l u -> move G t l u) ->
      follows 0 (S n) s.[sigma] t.[sigma].
    Proof.
      intros ? ? ?. apply follows_move_for_move; [assumption..|].
      intros a u (l & s' & -> & ? & ->)%move_of_instance; [|assumption].
      exists s'.[sigma]. auto using move_substitute, follows_refl.
    Qed.

    Lemma decompose_follows g n f A B grade :
      length A = length B ->
      (forall i, i < length A -> derives (grade i) (argument A i) (argument B i)) ->
      (forall i, i < length A -> silent_position G f i -> both_follow g n (argument A i) (argument B i)) ->
      both_follow g (S n) (App f A) (App f B).
    Proof.
      intros Hlength Hpremises Hsilent sigma. simpl.
      assert (forall i, E (argument (map (substitute sigma) A) i) (argument (map (substitute sigma) B) i))
        by (intros; apply all_arguments; eauto).
      assert (E (App f (map (substitute sigma) A)) (App f (map (substitute sigma) B)))
        by (apply congruence_arguments; rewrite ?map_length; auto).
      split; apply follows_arguments; auto; intros i ?;
        apply all_arguments; auto using follows_refl; intros; apply Hsilent; auto; lia.
    Qed.

    Lemma lockstep_follows n s t sigma :
      (forall s t, derives 0 s t -> both_follow 0 n s t) ->
      Match G base true s t -> E s.[sigma] t.[sigma] -> follows 0 (S n) s.[sigma] t.[sigma].
    Proof.
      intros IH [Hs Hmatch] ?. apply follows_move_for_move; [assumption..|].
      intros a u (l & s' & -> & Hmove%Hmatch & ->)%move_of_instance; [|auto].
      inversion Hmove as [| ? t' ? (g & ? & Hg) |]; subst.
      exists t'.[sigma]. repeat split; eauto using move_substitute.
      intros ->%Hg%Nat.le_0_r. apply (IH s' t'). assumption.
    Qed.

    Theorem grade_zero n : forall s t, derives 0 s t -> both_follow 0 n s t.
    Proof.
      induction n as [|n IHn]; [eauto using both_follow_zero|].
      enough (forall g s t, derives g s t -> g = 0 -> both_follow 0 (S n) s t) by eauto.
      induction 1 as [| s t ? ? Hsame | ? ? ? _ IH | ? ? ? ? _ IH | p Hp | g h s t u _ IH1 _ IH2
                     | g f A B grade ? Hpremises _ Hgrade |]; intros Hg sigma.
      - auto using follows_refl.
      - assert (E s.[sigma] t.[sigma]) by eauto using Unfold.
        split; apply unfold_follows; auto; apply Hsame.
      - split; apply IH, Hg.
      - rewrite !substitute_twice. apply IH, Hg.
      - pose proof (Hderived _ _ _ sigma (Base _ _ p Hp)). destruct (Hvalid p Hp).
        destruct (lockstep p); [|discriminate]. auto using lockstep_follows.
      - destruct (IH1 ltac:(lia) sigma), (IH2 ltac:(lia) sigma). eauto using follows_trans.
      - apply decompose_follows with grade; auto. intros i Hi Hsilent. apply IHn.
        specialize (Hgrade i Hi Hsilent). replace 0 with (grade i) by lia. auto.
      - discriminate.
    Qed.

    Lemma grade_zero_included s t sigma : derives 0 s t -> included s.[sigma] t.[sigma].
    Proof. intros. apply follows_always with 0. intros n. apply (grade_zero n s t). assumption. Qed.

    (** Move is Path with an empty path, so two forms of answer are left. *)
    Lemma answer_cases s l s' t sigma :
      E s.[sigma] t.[sigma] -> answer G base s l s' t false ->
      (l = tau /\ after G base 1 l s' t) \/
      exists u t', silently (move G) t u /\ E s.[sigma] u.[sigma] /\ move G u l t' /\ after G base 1 l s' t'.
    Proof. inversion 2; subst; [left | right..]; eauto 8. Qed.

    Lemma variable_is_reached x t sigma :
      Match G base false (Var x) t -> E (sigma x) t.[sigma] -> included (sigma x) t.[sigma].
    Proof.
      intros [_ Hmatch] Hrelated.
      destruct (answer_cases (Var x) _ _ _ sigma Hrelated (Hmatch _ _ (by_variable G x)))
        as [[[=] _] | (u & t' & Hpath & _ & Hown & _)].
      inversion Hown; subst. apply (silently_substitute _ sigma) in Hpath. auto using included_silently.
    Qed.

    Lemma match_follows n s t sigma :
      (forall g s t, derives g s t -> g <= 1 -> both_follow 1 n s t) ->
      Match G base false s t -> E s.[sigma] t.[sigma] -> follows 1 (S n) s.[sigma] t.[sigma].
    Proof.
      intros IH Hmatch Hst.
      assert ((exists x, s = Var x) \/ ~ is_variable s) as [[x ->] | Hs] by (destruct s; eauto).
      { apply included_follows, variable_is_reached; assumption. }
      pose proof (fun l s' Hmove => answer_cases _ _ _ _ _ Hst (proj2 Hmatch l s' Hmove)) as Hanswer.
      intros k a x Hk Hcan.
      enough (signature (move G) E t.[sigma] a x) as [m ?] by (exists m; split; [lia | assumption]).
      inversion Hcan as [| ? ? ? u ? Hmove | j ? u ? ? Hmove ? Hrest]; subst.
      - exists 0. apply can_stay. destruct Hconvex. eauto.
      - apply move_of_instance in Hmove as (l & s' & -> & Hmove & ->); [|assumption].
        apply (signature_of_answer _ _ Hconvex s.[sigma] l s'.[sigma]); auto.
        destruct (Hanswer _ _ Hmove) as [(? & g & ? & _) | (u & t' & ? & ? & ? & g & ? & _)].
        + left. eauto.
        + right. exists u.[sigma], t'.[sigma]. repeat split; eauto using silently_substitute, move_substitute.
      - apply move_of_instance in Hmove as (l & s' & [= <-] & Hmove & ->); [|assumption].
        destruct (inert_answer _ _ Hconvex (fun u v => E u v /\ follows 1 n u v) s.[sigma] s'.[sigma] t.[sigma])
          as (v & [_ Hfollows] & Hincluded); try tauto.
        + destruct (Hanswer _ _ Hmove) as [(_ & g & ? & ?) | (u & t' & ? & _ & ? & g & ? & ?)].
          * left. split; [|apply (IH g s' t)]; eauto.
          * right. exists u.[sigma], t'.[sigma].
            repeat split; [..|apply (IH g s' t')]; eauto using silently_substitute, move_substitute.
        + destruct (Hfollows j a x ltac:(lia) Hrest) as (m & _ & ?). apply Hincluded. exists m. assumption.
    Qed.

    Theorem grade_one n : forall g s t, derives g s t -> g <= 1 -> both_follow 1 n s t.
    Proof.
      induction n as [|n IHn]; [eauto using both_follow_zero|].
      assert (Hzero : forall s t, derives 0 s t -> both_follow 1 (S n) s t)
        by (split; auto using included_follows, grade_zero_included, Sym).
      induction 1 as [| | ? ? ? _ IH | ? ? ? ? _ IH | p Hp | g h s t u Hst IH1 Htu IH2
                     | g f A B grade ? Hpremises _ Hgrade |]; intros Hg.
      - apply Hzero, Refl.
      - apply Hzero, Unfold; assumption.
      - split; apply IH, Hg.
      - intros sigma. rewrite !substitute_twice. apply IH, Hg.
      - pose proof (Base G base p Hp). destruct (Hvalid p Hp).
        destruct (lockstep p); [auto|]. split; apply match_follows; eauto.
      - intros sigma. destruct (IH1 ltac:(lia) sigma), (IH2 ltac:(lia) sigma).
        assert (g = 0 \/ h = 0) as [-> | ->] by lia.
        + destruct (grade_zero (S n) _ _ Hst sigma). split; [eauto using follows_trans|].
          apply follows_included with t.[sigma]; auto using grade_zero_included, Sym.
        + destruct (grade_zero (S n) _ _ Htu sigma). split; [|eauto using follows_trans].
          apply follows_included with t.[sigma]; auto using grade_zero_included.
      - apply decompose_follows with grade; auto. intros i Hi Hsilent.
        apply IHn with (grade i); [auto|]. specialize (Hgrade i Hi Hsilent). lia.
      - lia.
    Qed.

    Lemma low_grade_refines g s t sigma : derives g s t -> g <= 1 -> refine (move G) E s.[sigma] t.[sigma].
    Proof.
      intros Hst Hg. repeat split; [eauto | ..]; apply follows_always with 1; intros n;
        apply (grade_one n g s t Hst Hg).
    Qed.

    Section Cancel.
      Variables (system : list equation) (sigma : nat -> term).
      Let D x := (fill system given x).[sigma].
      Let V x := (fill system constant x).[sigma].

      Hypothesis Hside : cancellable G system.
      Hypothesis Hrelated : forall e, In e system -> E (given e).[sigma] (constant e).[sigma].
      Hypothesis Hgiven : forall e, In e system -> refine (move G) E (given e).[sigma] (context e).[D].
      Hypothesis Hconstant :
        forall e, In e system -> derives 0 (constant e) (context e).[fill system constant].

      Lemma solutions_related x : E (D x) (V x).
      Proof. unfold D, V. destruct (fill_cases system x) as [Hx | (e & ? & _ & Hx)]; rewrite !Hx; auto. Qed.

      (** By induction on the length of a path: each unfolding of V costs a move. *)
      Lemma constant_in_given n : forall e, In e system -> follows 1 n (constant e).[sigma] (given e).[sigma].
      Proof.
        induction n as [|n IH]; intros e He; [auto using follows_zero|].
        apply follows_trans with (context e).[V].
        { unfold V. rewrite <- substitute_twice. apply (grade_zero _ _ _ (Hconstant e He)). }
        apply follows_included with (context e).[D]; [|apply Hgiven, He].
        apply follows_first_move; auto using solutions_related; [apply Hside, He|].
        intros r _. apply follows_context; auto using solutions_related. intros x _. unfold D, V.
        destruct (fill_cases system x) as [Hx | (d & ? & _ & Hx)]; rewrite !Hx; auto using follows_refl.
      Qed.

      (** By induction along the graph of silent occurrences. *)
      Lemma given_in_constant e : In e system -> included (given e).[sigma] (constant e).[sigma].
      Proof.
        destruct Hside as (_ & rank & Hrank).
        induction e as [e IH] using (induction_ltof1 _ rank). intros He.
        destruct (Hrank e He) as [Hanchor | Hlower].
        { apply included_silently; eauto using move_substitute. }
        apply included_trans with (context e).[D]; [apply Hgiven, He|].
        apply included_trans with (context e).[V].
        - apply included_context; auto using solutions_related. intros x ?. unfold D, V.
          destruct (fill_cases system x) as [Hx | (d & ? & -> & Hx)]; rewrite !Hx; [easy|].
          apply IH; [apply Hlower|]; assumption.
        - unfold V. rewrite <- substitute_twice. auto using grade_zero_included, Sym.
      Qed.

      Lemma cancel_refines e : In e system -> refine (move G) E (given e).[sigma] (constant e).[sigma].
      Proof.
        repeat split; auto using given_in_constant. apply follows_always with 1. auto using constant_in_given.
      Qed.
    End Cancel.

    Theorem refine_holds_derived : holds_derived (refine (move G) E).
    Proof.
      destruct (refine_convex _ _ Hconvex) as [Hrefl Hsym Htrans _].
      intros g s t sigma Hst. revert sigma.
      induction Hst as [| | | | p Hp | | | system grade d ? ? IH ? _ ?]; intros sigma.
      - apply Hrefl.
      - apply low_grade_refines with 0; auto using Unfold.
      - auto.
      - rewrite !substitute_twice. auto.
      - apply (low_grade_refines _ _ _ _ (Base _ _ p Hp)). destruct (lockstep p); auto.
      - eauto.
      - apply congruence_arguments; [auto using refine_congruence | rewrite !map_length; assumption|].
        intros i. apply all_arguments; auto.
      - apply cancel_refines with system; auto; intros e He.
        + apply Hderived with 2, Cancel with system grade; assumption.
        + rewrite <- substitute_twice. auto.
    Qed.
  End Refinement.

  Theorem tableau_sound g s t sigma : derives g s t -> bisimilar (move G) s.[sigma] t.[sigma].
  Proof.
    set (P := fun E => congruence E /\ holds_derived E).
    assert (congruence (least (move G) P))
      by (intros alpha beta r Hrelated E ? HP; apply HP; intros x; apply Hrelated; assumption).
    assert (holds_derived (least (move G) P)) by (intros h u v rho ? E _ [_ HE]; eauto).
    intros. apply least_is_bisimilar with P; [|eauto].
    split; auto using refine_congruence, refine_holds_derived, least_convex.
  Qed.
End Soundness.
