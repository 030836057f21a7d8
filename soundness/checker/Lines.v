(** A statement as a list of lines. *)

From Coq Require Export Bool List NArith Strings.Byte.
Export ListNotations.
From Soundness Require Export Specification.

Inductive line :=
| States_line (states : list word)
| Final_line (states : list word)
| Start_line (P : process)
| Constant_line (c : word * list process)
| Rule_line (r : rule)
| Claim_line (c : claim).

Definition print_line l :=
  match l with
  | States_line states => print_states "states" states
  | Final_line states => print_states "final" states
  | Start_line P => "start " ++ print_process P ++ newline
  | Constant_line c => print_constant c
  | Rule_line r => print_rule r
  | Claim_line c => print_claim c
  end.

Definition lines s :=
  match selectors s with [] => [] | states => [States_line states] end ++
  match finals s with Some states => [Final_line states] | None => [] end ++
  match start s with Some P => [Start_line P] | None => [] end ++
  map Constant_line (constants s) ++ map Rule_line (rules s) ++ map Claim_line (claims s).

Definition add_line l s :=
  let '(Build_statement n r e ss fs st cs rs ks) := s in
  match l with
  | States_line states => Build_statement n r e states fs st cs rs ks
  | Final_line states => Build_statement n r e ss (Some states) st cs rs ks
  | Start_line P => Build_statement n r e ss fs (Some P) cs rs ks
  | Constant_line c => Build_statement n r e ss fs st (c :: cs) rs ks
  | Rule_line rule => Build_statement n r e ss fs st cs (rule :: rs) ks
  | Claim_line c => Build_statement n r e ss fs st cs rs (c :: ks)
  end.

Definition assemble n r e := fold_right add_line (Build_statement n r e [] None None [] [] []).

Lemma assemble_lines s : assemble (notation s) (relation s) (empty_stack s) (lines s) = s.
Proof.
  destruct s as [n r e ss fs st cs rs ks]. unfold assemble, lines. simpl. rewrite !fold_right_app.
  replace (fold_right _ _ (map Claim_line ks)) with (Build_statement n r e [] None None [] [] ks)
    by (induction ks as [|? ? IH]; simpl; rewrite <- ?IH; reflexivity).
  replace (fold_right _ _ (map Rule_line rs)) with (Build_statement n r e [] None None [] rs ks)
    by (induction rs as [|? ? IH]; simpl; rewrite <- ?IH; reflexivity).
  replace (fold_right _ _ (map Constant_line cs)) with (Build_statement n r e [] None None cs rs ks)
    by (induction cs as [|? ? IH]; simpl; rewrite <- ?IH; reflexivity).
  destruct ss, fs, st; reflexivity.
Qed.

Definition header s := print_header (notation s) (relation s) (empty_stack s).

Lemma print_lines s : print s = header s ++ flat_map print_line (lines s).
Proof.
  unfold print, lines. rewrite !flat_map_app, !flat_map_concat_map, !map_map.
  repeat apply (f_equal2 (@app byte)); try reflexivity;
    [destruct (selectors s) | destruct (finals s) | destruct (start s)]; cbn [map concat]; rewrite ?app_nil_r;
      reflexivity.
Qed.

(** What is left of [t] after this beginning. *)
Fixpoint strip (beginning t : text) :=
  match beginning, t with
  | [], _ => Some t
  | a :: beginning, b :: t => if Byte.eqb a b then strip beginning t else None
  | _, [] => None
  end.

Fixpoint are_printed (ls : list line) t :=
  match ls with
  | [] => negb (present t)
  | l :: ls => match strip (print_line l) t with Some rest => are_printed ls rest | None => false end
  end.

(** Compares line by line, so that the whole text is not built a second time. *)
Definition prints_as s t := match strip (header s) t with Some rest => are_printed (lines s) rest | None => false end.

Lemma strip_spec beginning rest : forall t, strip beginning t = Some rest -> beginning ++ rest = t.
Proof.
  induction beginning as [|a beginning IH]; intros t; simpl; [congruence|]. destruct t as [|b t]; [easy|].
  destruct (Byte.eqb a b) eqn:Hab; [|easy]. apply byte_dec_bl in Hab. intros ?%IH. congruence.
Qed.

Lemma prints_as_spec s t : prints_as s t = true -> print s = t.
Proof.
  unfold prints_as. rewrite print_lines.
  destruct (strip _ t) as [rest|] eqn:Hrest; [apply strip_spec in Hrest as <- | easy].
  intros Hlines. f_equal. revert rest Hlines.
  induction (lines s) as [|l ls IH]; cbn [are_printed flat_map]; [intros []; easy|].
  intros t. destruct (strip _ t) eqn:Hrest; [apply strip_spec in Hrest as <- | easy]. intros ->%IH. reflexivity.
Qed.

Lemma same_text_spec t : forall u, same_text t u = true <-> t = u.
Proof.
  induction t as [|a t IH]; intros [|b u]; simpl; try easy. rewrite andb_true_iff, IH.
  split; [intros [->%byte_dec_bl ->] | intros [= -> ->]]; auto using byte_dec_lb.
Qed.

Lemma item_induction (P : item -> Prop) :
  (forall name components power, Forall (Forall P) components -> P (Item name components power)) -> forall i, P i.
Proof.
  intros Hstep. fix IH 1. intros [name components power]. apply Hstep.
  induction components as [|first]; constructor; [induction first; constructor; [apply IH|]|]; assumption.
Qed.
