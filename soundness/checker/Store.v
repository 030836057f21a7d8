(** Shared terms, and computations that add to them.

    A term is exponentially larger than its graph, so the checker holds handles into a store that only grows. The
    proofs fix one function [D] that gives the term of each handle in the *last* store, and so need not follow the
    store from step to step. They use only that equal handles have equal terms. *)

From Soundness Require Export Terms Sets.
From Soundness Require Import Index.

Notation handle := N (only parsing).

Inductive node := Leaf (x : N) | Node (f : head) (arguments : list handle).

Definition children n := match n with Leaf _ => [] | Node _ hs => hs end.

(** [bound] is one more than the highest variable of the term, or 0 if it has none. *)
Record cell := { content : node; bound : N }.

(** [size] is [fresh] in unary. It is at least the depth of each term, and so serves as fuel. *)
Record store := { cells : table cell; fresh : handle; size : nat; known : index handle }.

Definition empty_store := {| cells := Blank; fresh := 0; size := 1; known := Vacant |}.

Definition term_of (D : handle -> term) n :=
  match n with Leaf x => Var (N.to_nat x) | Node f hs => App f (map D hs) end.

Notation closed := (closed_over (fun _ => True)).

Definition describes D h c := D h = term_of D (content c) /\ (bound c = 0%N -> closed (D h)).
Definition denotes D s := all (describes D) (cells s).

Definition tidy s :=
  (exists D, denotes D s) /\ all (fun h c => forall k, In k (h :: children (content c)) -> k < fresh s)%N (cells s).

Definition grows s s' := tidy s -> tidy s' /\ forall D, denotes D s' -> denotes D s.

Lemma empty_store_tidy : tidy empty_store.
Proof. split; [exists (fun _ => nil_term)|]; apply all_blank. Qed.

Lemma grows_refl s : grows s s.
Proof. split; auto. Qed.

(** ** Computations *)

(** Why a proof is rejected. These are the faults of spec.md. *)
Inductive fault :=
| Missing | Arity | VariableInClosedTerm | AnyOutsidePattern | FreeVariable | NeedsWord | NeedsLanguage | OtherClaim
| VariableSide | DifferentMoves | NotAscending | BrokenChain | NotACancel | BareContext | GivenMismatch
| ConstantMismatch | ConstantGrade | Unguarded | AnswerCount | AfterMismatch | StayOnVisible | OtherLabel
| PathNotSilent | BeforeMismatch | GradeAfterSilent | NotLockstep | RepeatedMember | LeavesPartition | MissingAnswer
| NotRefuted | StayMismatch | StartNotCovered | BareAny | ReplyCount | DriftCount | NotClosed | NotAlike | LeavesTerms
| SilentGoal | NoWay | NotLeast | Divergent | SameDistance | WordNotAccepted | WordAcceptedByBoth
| NotLanguages | NotReturning | NotReading | NotAMember | OtherLeftSide | WiderRightSide | LemmaRank
| RankAfterSilent | UnguardedPremise | PremiseCount | EndingUnanswered | NoInstance | ValueCount
(** Code without a proof gave an answer that its check refuses. This would be a bug, not a forgery. *)
| Internal.

Inductive result A := Done (a : A) (s : store) | Failed (why : fault).
Arguments Done {A}.
Arguments Failed {A}.

Record computation A := { run : store -> result A; run_grows : forall s a s', run s = Done a s' -> grows s s' }.
Arguments run {A}.

Lemma done_grows {A} (a b : A) s s' : Done a s = Done b s' -> grows s s'.
Proof. intros [= _ <-]. apply grows_refl. Qed.

Lemma failed_grows {A} why s (a : A) s' : Failed why = Done a s' -> grows s s'.
Proof. discriminate. Qed.

Definition ret {A} (a : A) := {| run s := Done a s; run_grows s b s' := done_grows a b s s' |}.
Definition fail {A} why : computation A := {| run _ := Failed why; run_grows := failed_grows why |}.

Lemma bind_grows {A B} (m : computation A) (f : A -> computation B) s b s' :
  match run m s with Done a next => run (f a) next | Failed why => Failed why end = Done b s' -> grows s s'.
Proof.
  destruct (run m s) eqn:Hm; [|discriminate]. intros Hf Hs.
  destruct (run_grows _ _ _ _ _ Hm Hs) as [Hnext ?], (run_grows _ _ _ _ _ Hf Hnext). auto.
Qed.

Definition bind {A B} (m : computation A) (f : A -> computation B) := {| run_grows := bind_grows m f |}.

Notation "'let*' x := m 'in' k" := (bind m (fun x => k)) (at level 200, x pattern, m at level 200, k at level 200).
Notation "m ;; k" := (bind m (fun _ => k)) (at level 100, k at level 200, right associativity).

Definition require (condition : bool) why := if condition then ret tt else fail why.
Definition expect {A} (o : option A) why := match o with Some a => ret a | None => fail why end.
Definition cite {A} (t : table A) i := expect (get t i) Missing.

Definition inspect {A} (f : store -> A) := {| run s := Done (f s) s; run_grows s b s' := done_grows _ b s s' |}.
Definition look h := let* c := inspect (fun s => get (cells s) h) in expect c Internal.

Fixpoint fold_each {A S} (f : S -> A -> computation S) (s : S) (l : list A) :=
  match l with [] => ret s | a :: rest => let* next := f s a in fold_each f next rest end.

Fixpoint map_each {A B} (f : A -> computation B) (l : list A) :=
  match l with [] => ret [] | a :: rest => let* b := f a in let* bs := map_each f rest in ret (b :: bs) end.

Fixpoint for_each {A} (l : list A) (f : A -> computation unit) :=
  match l with [] => ret tt | a :: rest => f a ;; for_each rest f end.

(** Goes through two lists that must have the same length. *)
Fixpoint for_both {A B} (l : list A) (k : list B) why (f : A -> B -> computation unit) :=
  match l, k with
  | [], [] => ret tt
  | a :: l, b :: k => f a b ;; for_both l k why f
  | _, _ => fail why
  end.

(** Fills a table in order. Each entry may cite the earlier ones. *)
Definition tabulate {A B} (f : table B -> A -> computation B) (l : list A) :=
  fold_each (fun t '(i, a) => let* b := f t a in ret (put t i b)) Blank (numbered l).

(** ** Making a term *)

Definition head_key f : N * N :=
  match f with
  | Nil => (0, 0)
  | Exit p => (1, p)
  | Aux n => (2, n)
  | Top p X => (p + 3, X)
  end%N.

Definition same_head f g :=
  match f, g with
  | Nil, Nil => true
  | Exit p, Exit q | Aux p, Aux q => (p =? q)%N
  | Top p X, Top q Y => (p =? q)%N && (X =? Y)%N
  | _, _ => false
  end.

Lemma same_head_eq f g : same_head f g = true -> f = g.
Proof. destruct f, g; simpl; try easy; intros; succeeds; f_equal; apply N.eqb_eq; assumption. Qed.

Definition same_node m n :=
  match m, n with
  | Leaf x, Leaf y => (x =? y)%N
  | Node f hs, Node g ks => same_head f g && same_lists N.eqb hs ks
  | _, _ => false
  end.

Lemma same_node_eq m n : same_node m n = true -> m = n.
Proof.
  destruct m, n; simpl; try easy; intros; succeeds; f_equal; [apply N.eqb_eq | apply same_head_eq |]; auto.
  apply (same_lists_eq N.eqb); [intros ? ? _; apply N.eqb_eq | assumption].
Qed.

(** Most terms differ in their newest argument, so that comes first. *)
Definition node_key n : list N :=
  match n with
  | Leaf x => [0; 0; N.succ x]
  | Node f hs => let (kind, number) := head_key f in fold_left N.max hs 0 :: kind :: number :: hs
  end%N.

Fixpoint bound_of s (hs : list handle) :=
  match hs with
  | [] => Some 0%N
  | h :: rest => let? c := get (cells s) h in let? b := bound_of s rest in Some (N.max (bound c) b)
  end.

Definition add n key b s :=
  {| cells := put (cells s) (fresh s) {| content := n; bound := match n with Leaf x => N.succ x | _ => b end |};
     fresh := N.succ (fresh s); size := S (size s); known := insert key (fresh s) (known s) |}.

Definition find_or_add n s :=
  let key := node_key n in
  match search key (known s) with
  | Some h =>
    match get (cells s) h with
    | Some c => if same_node (content c) n then Done h s else Failed Internal
    | None => Failed Internal
    end
  | None => match bound_of s (children n) with Some b => Done (fresh s) (add n key b s) | None => Failed Internal end
  end.

Lemma bound_of_spec s hs h : In h hs -> forall b,
  bound_of s hs = Some b -> exists c, get (cells s) h = Some c /\ (bound c <= b)%N.
Proof.
  induction hs as [|k hs IH]; simpl; [easy|]. intros [-> | Hh] b ?; succeeds.
  - eexists. split; [reflexivity | lia].
  - edestruct (IH Hh) as (d & ? & ?); [reflexivity|]. exists d. split; [assumption | lia].
Qed.

Lemma add_grows n key b s : bound_of s (children n) = Some b -> grows s (add n key b s).
Proof.
  intros Hb [[D HD] Hbelow].
  assert (Hold : forall h c, get (cells s) h = Some c -> (h < fresh s)%N) by (intros; eapply Hbelow; simpl; eauto).
  assert (Hchildren : forall h, In h (children n) -> (h < fresh s)%N).
  { intros h Hh. destruct (bound_of_spec _ _ _ Hh _ Hb) as (? & ? & _). eauto. }
  split; [split|].
  - set (E h := if (h =? fresh s)%N then term_of D n else D h). exists E.
    assert (Hsame : forall h, (h < fresh s)%N -> E h = D h).
    { intros h ?. unfold E. destruct (N.eqb_spec h (fresh s)); [lia | reflexivity]. }
    assert (Hterm : forall m, (forall h, In h (children m) -> (h < fresh s)%N) -> term_of E m = term_of D m).
    { intros [|f hs] ?; simpl in *; f_equal. apply map_ext_in. auto. }
    apply all_put.
    + intros h c Hc. unfold describes. rewrite Hsame, Hterm; eauto; [apply HD, Hc|]. intros.
      eapply Hbelow; simpl; eauto.
    + unfold describes. simpl. rewrite Hterm by assumption. unfold E. rewrite N.eqb_refl. split; [reflexivity|].
      destruct n as [|f hs]; [lia|]. intros ->. constructor; [exact I|]. apply Forall_map, Forall_forall. intros h Hh.
      destruct (bound_of_spec _ _ _ Hh _ Hb) as (c & Hc & ?). apply (HD _ _ Hc). lia.
  - apply all_put; [intros h c Hc k ?%(Hbelow _ _ Hc) | intros k [<- | ?%Hchildren]]; simpl; lia.
  - intros E HE h c Hc. apply HE. simpl. rewrite get_put. destruct (N.eqb_spec h (fresh s)); [|assumption].
    apply Hold in Hc. lia.
Qed.

Lemma find_or_add_grows n s h s' : find_or_add n s = Done h s' -> grows s s'.
Proof.
  unfold find_or_add. destruct (search _ _).
  - destruct (get _ _); [destruct (same_node _ _)|]; eauto using done_grows, failed_grows.
  - destruct (bound_of _ _) eqn:?; [|discriminate]. intros [= _ <-]. auto using add_grows.
Qed.

Definition make n : computation handle := {| run_grows := find_or_add_grows n |}.

(** ** What a computation ensures *)

Section Specifications.
  Variable D : handle -> term.

  Definition ensures {A} (m : computation A) (Q : A -> Prop) :=
    forall s a s', run m s = Done a s' -> tidy s -> denotes D s' -> Q a.

  Lemma ensures_ret {A} (a : A) (Q : A -> Prop) : Q a -> ensures (ret a) Q.
  Proof. intros ? ? ? ? [= <- _]. auto. Qed.

  Lemma ensures_fail {A} why (Q : A -> Prop) : ensures (fail why) Q.
  Proof. discriminate. Qed.

  Lemma ensures_bind {A B} (m : computation A) (f : A -> computation B) P Q :
    ensures m P -> (forall a, P a -> ensures (f a) Q) -> ensures (bind m f) Q.
  Proof.
    intros Hm Hf s b s'. simpl. destruct (run m s) as [a next|] eqn:Hrun; [|discriminate]. intros Hrest Hs HD.
    destruct (run_grows _ _ _ _ _ Hrun Hs) as [Hnext _], (run_grows _ _ _ _ _ Hrest Hnext). eapply Hf; eauto.
  Qed.

  Lemma ensures_weaken {A} (m : computation A) (P Q : A -> Prop) : ensures m P -> (forall a, P a -> Q a) -> ensures m Q.
  Proof. unfold ensures. eauto. Qed.

  Lemma ensures_nothing {A} (m : computation A) : ensures m (fun _ => True).
  Proof. easy. Qed.

  Lemma require_spec condition why : ensures (require condition why) (fun _ => condition = true).
  Proof. destruct condition; easy. Qed.

  Lemma expect_spec {A} (o : option A) why : ensures (expect o why) (fun a => o = Some a).
  Proof. destruct o; [apply ensures_ret|]; easy. Qed.

  Lemma cite_spec {A} (t : table A) i : ensures (cite t i) (fun a => get t i = Some a).
  Proof. apply expect_spec. Qed.

  Lemma look_spec h : ensures (look h) (describes D h).
  Proof. intros s c s'. simpl. destruct (get _ _) eqn:?; [|discriminate]. intros [= <- <-] _ HD. auto. Qed.

  Lemma make_spec n : ensures (make n) (fun h => D h = term_of D n).
  Proof.
    intros s h s'. simpl. unfold find_or_add. destruct (search _ _).
    - destruct (get _ _) eqn:Hc; [destruct (same_node _ _) eqn:Hn|]; try discriminate.
      intros [= <- <-] _ HD. rewrite <- (same_node_eq _ _ Hn). apply (HD _ _ Hc).
    - destruct (bound_of _ _); [|discriminate]. intros [= <- <-] _ HD.
      edestruct (HD (fresh s)) as [Hterm _]; [simpl; rewrite get_put, N.eqb_refl; reflexivity | exact Hterm].
  Qed.

  Lemma fold_each_spec {A S} (I : S -> Prop) (f : S -> A -> computation S) l :
    (forall s a, In a l -> I s -> ensures (f s a) I) -> forall s, I s -> ensures (fold_each f s l) I.
  Proof. induction l; simpl; intros; [apply ensures_ret | eapply ensures_bind]; eauto. Qed.

  Lemma map_each_spec {A B} (R : A -> B -> Prop) f l :
    (forall a, In a l -> ensures (f a) (R a)) -> ensures (map_each f l) (Forall2 R l).
  Proof. induction l; simpl; intros; repeat (eapply ensures_bind; [auto | intros]); apply ensures_ret; auto. Qed.

  Lemma for_each_spec {A} (P : A -> Prop) l f :
    (forall a, In a l -> ensures (f a) (fun _ => P a)) -> ensures (for_each l f) (fun _ => forall a, In a l -> P a).
  Proof.
    induction l as [|a l IH]; simpl; intros; [easy|]. eapply ensures_bind; [auto|]. intros ? ?.
    eapply ensures_weaken; [auto|]. cbv beta in *. intros ? ? ? [<- |]; auto.
  Qed.

  Lemma for_both_spec {A B} (P : A -> Prop) why (f : A -> B -> _) l :
    (forall a b, In a l -> ensures (f a b) (fun _ => P a)) ->
    forall k, ensures (for_both l k why f) (fun _ => forall a, In a l -> P a).
  Proof.
    induction l as [|a l IH]; intros ? [|b k]; simpl in *; try easy. eapply ensures_bind; [auto|]. intros ? ?.
    eapply ensures_weaken; [auto|]. cbv beta in *. intros ? ? ? [<- |]; auto.
  Qed.

  Lemma tabulate_spec {A B} (P : B -> Prop) (f : table B -> A -> _) l :
    (forall t a, all (fun _ => P) t -> ensures (f t a) P) -> ensures (tabulate f l) (all (fun _ => P)).
  Proof.
    intros Hf. apply fold_each_spec; [|apply all_blank]. intros t [i a] _ Ht.
    eapply ensures_bind; [auto|]. intros. apply ensures_ret, all_put; assumption.
  Qed.
End Specifications.

(** Some [D] fits the last store, so what a computation ensures for every [D] is true. *)
Lemma ensured {A} (m : computation A) (Q : A -> Prop) a s :
  (forall D, ensures D m Q) -> run m empty_store = Done a s -> Q a.
Proof.
  intros Hm Hrun. destruct (run_grows _ _ _ _ _ Hrun empty_store_tidy) as [[[D HD] _] _].
  exact (Hm D _ _ _ Hrun empty_store_tidy HD).
Qed.

#[global] Opaque ensures.

Create HintDb checker discriminated.
#[export] Hint Resolve require_spec expect_spec cite_spec look_spec make_spec : checker.

(** [by_spec L] passes the first computation of a chain by the lemma [L], and [next] by one of the hints. Both leave
    its result and what is known of it to be introduced. [skip] passes a computation of which nothing is needed. *)
Tactic Notation "by_spec" uconstr(lemma) :=
  first [ eapply ensures_bind; [eapply lemma|] | eapply ensures_weaken; [eapply lemma|] ]; cbv beta.
Ltac next :=
  first [ eapply ensures_bind; [solve [eauto with checker]|] | eapply ensures_weaken; [solve [eauto with checker]|] ];
  cbv beta.
Ltac skip := eapply ensures_bind; [apply ensures_nothing | intros ? _].
Ltac finish := first [apply ensures_ret | apply ensures_fail].
