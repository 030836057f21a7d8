(** Checks the guards and the goals of a proof by inclusion. *)

From Soundness Require Export Moves InclusionCertificate.
From Soundness Require Import Inclusion.

(** ** Sets of heads, and of handles *)

Definition head_set (heads : list head) := group (map (fun f => (head_key f, f)) heads).
Definition has_head set f := existsb (same_head f) (list_at set (fst (head_key f)) (snd (head_key f))).

Lemma has_head_spec heads f : has_head (head_set heads) f = true -> In f heads.
Proof. intros (g & (? & [= _ <-] & ?)%group_spec%in_map_iff & ->%same_head_eq)%existsb_exists. assumption. Qed.

Definition include (set : table unit) (hs : list handle) := fold_left (fun set h => put set h tt) hs set.
Definition elements (set : table unit) := map fst (entries set).

Definition lies_in (D : handle -> term) (set : table unit) (V : term -> Prop) := all (fun h _ => V (D h)) set.

Lemma has_lies_in D set V h : lies_in D set V -> has set h = true -> V (D h).
Proof. unfold has. destruct (get set h) eqn:Hh; [|easy]. intros Hset _. exact (Hset _ _ Hh). Qed.

Lemma elements_lie_in D set V h : lies_in D set V -> In h (elements set) -> V (D h).
Proof. intros Hset ([? ?] & <- & Hh%entries_spec)%in_map_iff. exact (Hset _ _ Hh). Qed.

Lemma include_lies_in D (V : term -> Prop) hs : forall set,
  lies_in D set V -> (forall h, In h hs -> V (D h)) -> lies_in D (include set hs) V.
Proof. induction hs; simpl; intros; [|apply IHhs; [apply all_put|]]; auto. Qed.

Lemma subset_lies_in D set V hs : lies_in D set V -> forallb (has set) hs = true -> forall t, In t (map D hs) -> V t.
Proof. rewrite forallb_forall. intros Hset ? t (h & <- & ?)%in_map_iff. apply (has_lies_in _ _ _ _ Hset). auto. Qed.

(** ** Guards *)

Section Guards.
  Variables (book : rule_book) (returning_set reading_set : grid (list head)).

  (** Whether the term is returning, and whether it is reading. *)
  Definition guard_of :=
    walk (fun c => children (content c)) (fun _ c (below : list (bool * bool)) =>
      ret match content c with
          | Leaf _ => (true, false)
          | Node f _ =>
            (has_head returning_set f && forallb fst below,
             has_head reading_set f || has_head returning_set f && forallb snd below)
          end).

  Definition check_returning f :=
    for_each (book f) (fun rule =>
      let* guard := guard_of (snd rule) in
      require match fst rule with Exits _ => false | _ => fst guard end NotReturning).

  Definition check_reading f :=
    for_each (book f) (fun rule =>
      match fst rule with
      | Tau => let* guard := guard_of (snd rule) in require (snd guard) NotReading
      | Letter _ => ret tt
      | Exits _ => fail NotReading
      end).
End Guards.

(** ** Goals *)

Record sides := { left_side : handle; right_side : list handle; rank_of : N }.

(** For each action, a set of targets. *)
Definition targets (replies : grid (table unit)) a := default Blank (get2 replies (fst (act_key a)) (snd (act_key a))).

Definition add_reply (replies : grid (table unit)) (m : act * handle) :=
  put2 replies (fst (act_key (fst m))) (snd (act_key (fst m))) (put (targets replies (fst m)) (snd m) tt).

Definition instance (values : list handle) h :=
  let* stuck := make (Node Nil []) in
  let array := array_of values in replace_variables (fun x _ => Some (default stuck (get array x))) h.

Section Goal.
  (** The goal that is being checked has this [rank] and [position]. *)
  Variables (book : rule_book) (terms : table handle) (guard : handle -> computation (bool * bool)).
  Variables (goals : table sides) (rank position : N).

  Definition allowed d q j :=
    match d with
    | FewerLetters => true
    | FewerSilentMoves => q <=? rank
    | SameRun => (q <? rank) || (q =? rank) && (j <? position)
    | SameWord => q <? rank
    end%N.

  Definition fault_of d :=
    match d with FewerSilentMoves => RankAfterSilent | SameWord => LemmaRank | _ => UnguardedPremise end.

  Definition cite_goal d j := let* g := cite goals j in require (allowed d (rank_of g) j) (fault_of d) ;; ret g.

  Definition check_premise d (set : table unit) h (premise : option N) :=
    match premise with
    | None => require (has set h) NotAMember
    | Some j =>
      let* g := cite_goal d j in
      require (left_side g =? h)%N OtherLeftSide ;; require (forallb (has set) (right_side g)) WiderRightSide
    end.

  Definition widen (cover : table unit) widening :=
    match widening with
    | UnfoldMember i =>
      let* h := cite terms i in
      require (has cover h) NotAMember ;;
      let* ms := moves book h in ret (include cover (map snd (filter (fun m => is_silent (fst m)) ms)))
    | UseLemma j =>
      let* g := cite_goal SameWord j in
      require (forallb (has cover) (right_side g)) WiderRightSide ;; ret (put cover (left_side g) tt)
    end.

  Definition replies_of cover :=
    fold_each (fun replies h => let* ms := moves book h in ret (fold_left add_reply ms replies)) Blank (elements cover).

  Definition check_answer cover replies (m : act * handle) premise :=
    match fst m with
    | Labelled Tau => check_premise FewerSilentMoves cover (snd m) premise
    | Labelled (Letter _) => check_premise FewerLetters (targets replies (fst m)) (snd m) premise
    | _ => require (negb (is_some premise) && negb (is_empty (elements (targets replies (fst m))))) EndingUnanswered
    end.

  Definition descent_if (guarded : bool) := if guarded then FewerLetters else SameRun.

  Definition column (arrays : list (table handle)) x :=
    include Blank (flat_map (fun array => match get array x with Some h => [h] | None => [] end) arrays).

  Definition check_case (cover : table unit) (context : bool * bool) (arguments : list handle) alternative case :=
    let* instances := map_each (map_each (cite terms)) (case_instances case) in
    require (fst context || negb (is_empty instances)) NoInstance ;;
    for_each instances (fun values =>
      require (count values =? count arguments)%N ValueCount ;;
      let* h := instance values alternative in require (has cover h) NotAMember) ;;
    let arrays := map array_of instances in
    for_both (numbered arguments) (case_inner case) PremiseCount (fun argument =>
      check_premise (descent_if (snd context)) (column arrays (fst argument)) (snd argument)).

  Definition check_rule cover h rule :=
    match rule with
    | ByWeaken premise => check_premise SameRun cover h premise
    | ByMatch premises =>
      let* ms := moves book h in
      let* replies := replies_of cover in for_both ms premises PremiseCount (check_answer cover replies)
    | ByCompose j listed cases =>
      let* arguments := map_each (cite terms) listed in
      let* outer := cite goals j in
      let* whole := instance arguments (left_side outer) in
      require (whole =? h)%N OtherLeftSide ;;
      let* context := guard (left_side outer) in
      let* below := map_each guard arguments in
      require (allowed (descent_if (fst context && forallb snd below)) (rank_of outer) j) UnguardedPremise ;;
      for_both (right_side outer) cases PremiseCount (check_case cover context arguments)
    end.

  Definition check_goal g listed :=
    let* cover := fold_each widen (include Blank (right_side g)) (listed_widenings listed) in
    check_rule cover (left_side g) (listed_reason listed).
End Goal.

Definition sides_of (terms : table handle) g :=
  let* h := cite terms (listed_left g) in
  let* hs := map_each (cite terms) (listed_right g) in
  ret {| left_side := h; right_side := hs; rank_of := listed_rank g |}.

(** [terms] has the handles of the proof's terms, and [s] and [t] are the sides of the claim. *)
Definition check_goals book terms proof (s t : handle) :=
  let returning_set := head_set (returning_heads proof) in
  let reading_set := head_set (reading_heads proof) in
  for_each (returning_heads proof) (check_returning book returning_set reading_set) ;;
  for_each (reading_heads proof) (check_reading book returning_set reading_set) ;;
  let* all_sides := map_each (sides_of terms) (listed_goals proof) in
  let goals := array_of all_sides in
  for_both (numbered all_sides) (listed_goals proof) Internal (fun g =>
    check_goal book terms (guard_of returning_set reading_set) goals (rank_of (snd g)) (fst g) (snd g)) ;;
  check_premise goals 0 0 FewerLetters (include Blank [t]) s (forward_premise proof) ;;
  check_premise goals 0 0 FewerLetters (include Blank [s]) t (backward_premise proof).
