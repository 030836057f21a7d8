(** Evaluates a table of distances on a term. An end is a number: 0 for the goal, and i + 1 for position or variable i.
    *)

From Soundness Require Import Distance.
From Soundness Require Export Load.

Definition end_of (code : N) := match code with 0%N => None | _ => Some (N.to_nat (N.pred code)) end.
Definition code_of (e : option nat) := match e with None => 0%N | Some i => N.succ (N.of_nat i) end.

Lemma end_of_code e : end_of (code_of e) = e.
Proof. destruct e as [i|]; [|reflexivity]. unfold code_of, end_of. destruct (N.succ _) eqn:?; [|f_equal]; lia. Qed.

Lemma code_of_end c : code_of (end_of c) = c.
Proof. destruct c; [reflexivity|]. unfold code_of, end_of. lia. Qed.

(** A list of ends, each with a length. *)
Notation lengths := (list (N * N)).

Definition lower (best : table N) (entry : N * N) :=
  match get best (fst entry) with
  | Some n => if (n <=? snd entry)%N then best else put best (fst entry) (snd entry)
  | None => put best (fst entry) (snd entry)
  end.

Definition least (candidates : lengths) : lengths :=
  entries (fold_right (fun entry best => lower best entry) Blank candidates).

Lemma least_sound candidates c n : In (c, n) (least candidates) -> In (c, n) candidates.
Proof.
  unfold least. rewrite entries_spec. revert c n. induction candidates as [|[d m] rest IH]; [apply all_blank|].
  simpl. unfold lower at 1. simpl. intros c n. destruct (get _ d); [destruct (_ <=? _)%N; [auto|]|];
    rewrite get_put; destruct (N.eqb_spec c d); auto; intuition congruence.
Qed.

Lemma least_complete candidates c n : In (c, n) candidates -> exists m, In (c, m) (least candidates) /\ (m <= n)%N.
Proof.
  unfold least. setoid_rewrite entries_spec. induction candidates as [|[d k] rest IH]; [easy|]. simpl.
  set (best := fold_right _ _ _) in *. unfold lower. simpl. intros [[= -> ->] | (m & Hm & ?)%IH].
  - destruct (get best c) as [old|] eqn:?; [destruct (N.leb_spec old n); [eauto|]|];
      exists n; rewrite get_put, N.eqb_refl; (split; [reflexivity | lia]).
  - destruct (get best d) as [old|] eqn:?; [destruct (N.leb_spec old k); [eauto|]|];
      rewrite get_put; destruct (N.eqb_spec c d); subst; eauto; [|congruence].
    exists k. split; [reflexivity|]. assert (old = m) by congruence. lia.
Qed.

Section Lengths.
  Variables (book : rule_book) (aim : goal) (row_of : head -> table N).

  Definition meets_goal f :=
    match aim with
    | Action l => existsb (fun rule => same_act (Labelled (fst rule)) (Labelled l)) (book f)
    | Deadlock => is_empty (book f)
    end.

  Definition at_head f : lengths := if meets_goal f then [(0, 0)%N] else [].

  Definition through (values : table lengths) (entry : N * N) : lengths :=
    let (code, m) := entry in
    if (code =? 0)%N then [entry]
    else map (fun further => (fst further, m + snd further)%N) (default (at_head Nil) (get values (N.pred code))).

  Definition lengths_from :=
    walk (fun c => children (content c)) (fun _ c values =>
      ret match content c with
          | Leaf x => [(N.succ x, 0%N)]
          | Node f _ => least (at_head f ++ flat_map (through (array_of values)) (entries (row_of f)))
          end).

  Variables (D : handle -> term) (G : grammar).
  Hypotheses (Hbook : lists_rules D book G) (Hnil : row_of Nil = Blank).

  Definition table_terms : Distance.table := fun f e => option_map N.to_nat (get (row_of f) (code_of e)).

  Notation route := (route G aim table_terms).

  Definition are_lengths t (found : lengths) :=
    (forall c n, In (c, n) found -> route t (end_of c) (N.to_nat n)) /\
    forall e n, route t e n -> exists m, In (code_of e, m) found /\ N.to_nat m <= n.

  Lemma meets_goal_spec f : meets_goal f = true <-> meets G aim f.
  Proof.
    unfold meets_goal, meets. destruct aim as [l|]; [|rewrite Hbook; destruct (book f); easy]. rewrite existsb_exists.
    split.
    - intros (rule & ? & [= <-]%same_act_spec). eexists. apply (Moves.listed_rule _ _ _ Hbook). assumption.
    - intros (r & (h & ? & _)%(rule_is_listed _ _ _ Hbook)). exists (l, h). rewrite same_act_spec. auto.
  Qed.

  Lemma at_head_spec f c n : In (c, n) (at_head f) <-> c = 0%N /\ n = 0%N /\ meets G aim f.
  Proof. unfold at_head. rewrite <- meets_goal_spec. destruct (meets_goal f); simpl; intuition congruence. Qed.

  Lemma nil_lengths : are_lengths nil_term (at_head Nil).
  Proof.
    split; [intros c n (-> & -> & ?)%at_head_spec; constructor; assumption|].
    inversion 1 as [| | ? ? ? Hentry | ? ? ? ? ? ? Hentry]; subst; [exists 0%N; rewrite at_head_spec; auto|..];
      unfold table_terms in Hentry; rewrite Hnil, get_blank in Hentry; discriminate.
  Qed.

  Lemma lengths_from_spec h : ensures D (lengths_from h) (are_lengths (D h)).
  Proof.
    apply (walk_spec _ _ D (fun h => are_lengths (D h))). clear h. intros h c values [-> _] Hvalues. finish.
    destruct (content c) as [x | f hs]; simpl in *.
    { assert (Hcode : N.succ x = code_of (Some (N.to_nat x))) by (simpl; lia). rewrite Hcode. split.
      - intros ? ? [Hentry | []]. injection Hentry as <- <-. change (N.succ ?n) with (code_of (Some (N.to_nat x))).
        rewrite end_of_code. constructor.
      - inversion 1; subst. exists 0%N. simpl. auto. }
    assert (Hargument :
      forall i, are_lengths (argument (map D hs) (N.to_nat i)) (default (at_head Nil) (get (array_of values) i))).
    { intros i. rewrite get_array. generalize (N.to_nat i). unfold argument.
      induction Hvalues; intros [|]; simpl; auto; apply nil_lengths. }
    split.
    - intros e n [(-> & -> & ?)%at_head_spec |
        ([code m] & Hentry%entries_spec & Hthrough)%in_flat_map]%least_sound%in_app_or;
        [constructor; assumption|].
      assert (Htable : table_terms f (end_of code) = Some (N.to_nat m)) by (unfold table_terms;
        rewrite code_of_end, Hentry; reflexivity).
      destruct code; [destruct Hthrough as [[= <- <-] | []]; apply route_goal, Htable|].
      apply in_map_iff in Hthrough as ([? k] & [= <- <-] & ?%Hargument). rewrite N2Nat.inj_add.
      eapply route_argument; eassumption.
    - intros e n Hroute. set (candidates := _ ++ _).
      enough (exists m, In (code_of e, m) candidates /\ N.to_nat m <= n) as (m & (k & ? & ?)%least_complete & ?)
        by (exists k; split; [assumption | lia]).
      unfold candidates. setoid_rewrite in_app_iff. setoid_rewrite in_flat_map.
      inversion Hroute as [| | ? ? ? Hentry | ? ? i ? ? ? Hentry Hrest]; subst;
        [exists 0%N; rewrite at_head_spec; auto|..];
        unfold table_terms in Hentry; destruct (get (row_of f) _) as [first|] eqn:Hget; try easy;
        injection Hentry as <-; apply entries_spec in Hget.
      + exists first. split; [|lia]. right. eexists. split; [exact Hget | apply in_eq].
      + rewrite <- (Nat2N.id i) in Hrest. apply Hargument in Hrest as (k & Hk & ?). exists (first + k)%N. split; [|lia].
        right. eexists. split; [exact Hget|]. unfold through. change (code_of (Some i)) with (N.succ (N.of_nat i)).
        rewrite N.pred_succ.
        destruct (N.eqb_spec (N.succ (N.of_nat i)) 0); [lia|]. apply in_map_iff. exists (code_of e, k). auto.
  Qed.
End Lengths.
