(** Sets as ascending lists, and the numbers that a graph reaches.

    The proofs speak of members only. That a list ascends matters for speed, and for accepting a valid proof. *)

From Soundness Require Export Tables.

Section Sorting.
  Context {A : Type} (compare : A -> A -> comparison).

  Fixpoint union (l : list A) : list A -> list A :=
    match l with
    | [] => fun k => k
    | a :: l' =>
      fix with_l k :=
        match k with
        | [] => l
        | b :: k' => match compare a b with Lt => a :: union l' k | Eq => a :: union l' k' | Gt => b :: with_l k' end
        end
    end.

  Fixpoint union_pairs (ls : list (list A)) :=
    match ls with l :: k :: rest => union l k :: union_pairs rest | _ => ls end.

  Fixpoint union_rounds (rounds : nat) (ls : list (list A)) :=
    match ls, rounds with
    | [], _ => []
    | [l], _ => l
    | _, 0 => concat ls
    | _, S n => union_rounds n (union_pairs ls)
    end.

  Definition union_all := union_rounds most_doublings.
  Definition set_of (l : list A) := union_all (map (fun a => [a]) l).

  Fixpoint subset (l k : list A) {struct k} :=
    match l, k with
    | [], _ => true
    | _, [] => false
    | a :: l', b :: k' => match compare a b with Eq => subset l' k' | _ => subset l k' end
    end.

  Hypothesis compare_eq : forall a b, compare a b = Eq -> a = b.

  Lemma union_spec x l : forall k, In x (union l k) <-> In x l \/ In x k.
  Proof.
    induction l as [|a l IH]; [simpl; tauto|]. induction k as [|b k IHk]; [simpl; tauto|].
    simpl in *. destruct (compare a b) eqn:Hab; simpl; rewrite ?IH, ?IHk; simpl; [|tauto..].
    apply compare_eq in Hab as ->. tauto.
  Qed.

  Lemma union_pairs_spec x : forall ls, In x (concat (union_pairs ls)) <-> In x (concat ls).
  Proof. fix IH 1. intros [|l [|k rest]]; try reflexivity. simpl. rewrite !in_app_iff, union_spec, IH. tauto. Qed.

  Lemma union_all_spec x ls : In x (union_all ls) <-> In x (concat ls).
  Proof.
    unfold union_all. generalize most_doublings. intros n. revert ls.
    induction n as [|n IH]; intros [|l [|k rest]]; cbn [union_rounds]; rewrite ?IH, ?union_pairs_spec;
      simpl; rewrite ?app_nil_r; reflexivity.
  Qed.

  Lemma set_of_spec x l : In x (set_of l) <-> In x l.
  Proof. unfold set_of. rewrite union_all_spec. induction l; simpl; tauto. Qed.

  Lemma from_set_of x l : In x (set_of l) -> In x l.
  Proof. apply set_of_spec. Qed.

  Lemma subset_spec k : forall l, subset l k = true -> incl l k.
  Proof.
    induction k as [|b k IH]; intros [|a l]; simpl; try easy.
    destruct (compare a b) eqn:Hab; intros ?%IH; auto using incl_tl.
    apply compare_eq in Hab as ->. auto using incl_cons, incl_tl, in_eq.
  Qed.
End Sorting.

Definition compare_pairs {A B} (first : A -> A -> comparison) (second : B -> B -> comparison) (x y : A * B) :=
  match first (fst x) (fst y) with Eq => second (snd x) (snd y) | order => order end.

Lemma compare_pairs_eq {A B} first second (x y : A * B) :
  (forall a b, first a b = Eq -> a = b) -> (forall a b, second a b = Eq -> a = b) ->
  compare_pairs first second x y = Eq -> x = y.
Proof.
  destruct x, y. unfold compare_pairs. simpl. intros ? ?. destruct (first _ _) eqn:?; try easy. intros. f_equal; auto.
Qed.

Fixpoint compare_lists {A} (compare : A -> A -> comparison) (l k : list A) :=
  match l, k with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | a :: l, b :: k => match compare a b with Eq => compare_lists compare l k | order => order end
  end.

Definition member (x : N) := existsb (N.eqb x).

Lemma member_spec x l : member x l = true <-> In x l.
Proof.
  unfold member. rewrite existsb_exists. split; [intros (y & ? & ->%N.eqb_eq) | exists x; rewrite N.eqb_refl]; auto.
Qed.

Lemma has_put {A} (t : table A) i j a : has (put t i a) j = true <-> j = i \/ has t j = true.
Proof. unfold has. rewrite get_put. destruct (N.eqb_spec j i); simpl; tauto. Qed.

Lemma has_blank {A} i : @has A Blank i = false.
Proof. unfold has. rewrite get_blank. reflexivity. Qed.

Section Reaching.
  Variables (next : N -> list N) (seeds : list N).

  Inductive reachable : N -> Prop :=
  | reachable_seed x : In x seeds -> reachable x
  | reachable_next x y : reachable x -> In y (next x) -> reachable y.

  Definition visit '((seen, pending) : table unit * list N) :=
    match pending with
    | [] => inr seen
    | x :: rest => inl (if has seen x then (seen, rest) else (put seen x tt, next x ++ rest))
    end.

  Definition reach := loop visit (Blank, seeds).

  Lemma reach_spec seen : reach = Some seen -> forall x, has seen x = true <-> reachable x.
  Proof.
    unfold reach. intros Hseen. pose (met (s : table unit * list N) x := has (fst s) x = true \/ In x (snd s)).
    pattern seen. apply (loop_invariant (fun s =>
      (forall x, met s x -> reachable x) /\ (forall x, In x seeds -> met s x) /\
      forall x y, has (fst s) x = true -> In y (next x) -> met s y) _ _ _ _ Hseen); unfold met; simpl.
    - split; [|split]; intros x; rewrite ?has_blank; [intros [|]|..]; auto using reachable_seed; easy.
    - clear. intros [seen [|x rest]] (Hreal & Hseeds & Hclosed); simpl in *.
      + split; [auto|]. induction 1 as [x ?%Hseeds | x y _ IH ?%(Hclosed _ _ IH)]; tauto.
      + destruct (has seen x) eqn:Hx; simpl; (split; [|split]).
        * intuition.
        * intros y [| [<-|]]%Hseeds; auto.
        * intros y z Hy [| [<-|]]%(Hclosed _ _ Hy); auto.
        * intros y. rewrite has_put, in_app_iff. intros [[->|] | [|]]; eauto using reachable_next.
        * intros y. rewrite has_put, in_app_iff. intros [| [<-|]]%Hseeds; auto.
        * intros y z. rewrite !has_put, in_app_iff. intros [-> | Hy]; [auto|]. intros [| [<-|]]%(Hclosed _ _ Hy); auto.
  Qed.
End Reaching.
