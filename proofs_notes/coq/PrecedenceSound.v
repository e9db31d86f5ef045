(** The search of Precedence.v succeeds exactly if some horizontal order meets the requirements.

    Each step keeps the set of horizontal orders that contain the partial order and meet what is left to do.
    When nothing is left, the partial order can be completed. *)
From Coq Require Import NArith Arith Wf_nat Reals Lia List Bool.
From Upe Require Import SuitableOrders Parts Precedence.
Import ListNotations.
Local Open Scope nat_scope.

(** An order holds to an option, meets requirements, and contains a partial order. *)
Definition holds (before : nat -> nat -> Prop) (pairs : list (nat * nat)) : Prop :=
  Forall (fun pair => before (fst pair) (snd pair)) pairs.
Definition meets (before : nat -> nat -> Prop) (todo : list requirement) : Prop :=
  Forall (Exists (holds before)) todo.

Definition contains (before : nat -> nat -> Prop) (known : partial_order) : Prop :=
  forall c d, precedes known c d = true -> before c d.

Definition is_strict (known : partial_order) : Prop :=
  (forall c, precedes known c c <> true) /\ is_transitive (fun c d => precedes known c d = true).

Lemma any_iff {A} (f : A -> bool) l : any f l = true <-> exists a, In a l /\ f a = true.
Proof. rewrite <- existsb_exists. induction l as [| a l IH]; simpl; [easy | now destruct (f a)]. Qed.

(** * Partial orders *)

Lemma row_added bits c : forall known a,
  row (add_to_row c bits known) a = if a =? c then N.lor (row known a) bits else row known a.
Proof.
  unfold row. induction c as [| c IH]; intros [| first known] [| a]; simpl; rewrite ?IH; try easy; now destruct a.
Qed.

Lemma precedes_put known c d a b : precedes (put_before known c d) a b = true <->
  precedes known a b = true \/ (a = c \/ precedes known a c = true) /\ (d = b \/ precedes known d b = true).
Proof.
  unfold precedes, put_before. rewrite row_added. set (from_d := N.setbit _ _). set (extend := fun bits : N => _).
  replace (row (map extend known) a) with (extend (row known a)) by (symmetry; apply (map_nth extend known 0%N)).
  rewrite <- (Nat2N.inj_iff d b), <- N.setbit_iff. fold from_d. unfold extend.
  destruct (Nat.eqb_spec a c), (N.testbit (row known a) (N.of_nat c));
    rewrite ?N.lor_spec, ?orb_true_iff; intuition easy.
Qed.

Lemma put_strict known c d :
  is_strict known -> c <> d -> precedes known d c <> true -> is_strict (put_before known c d).
Proof.
  intros [Irreflexive Transitive] ? ?. unfold is_transitive in Transitive. split.
  - intros a [| [[|] [|]]]%precedes_put; subst; eauto. now apply (Irreflexive a).
  - intros a b e [| [[|] [|]]]%precedes_put [| [[|] [|]]]%precedes_put; subst; apply precedes_put; eauto 6.
Qed.

(** A number has a larger row than any that it precedes, so the rows rank the numbers. *)
Lemma strict_completed known : is_strict known -> exists before, horizontal_order before /\ contains before known.
Proof.
  intros [Irreflexive Transitive]. exists (by_rank (fun c => IZR (- Z.of_N (row known c)))).
  split; [apply by_rank_horizontal |]. intros c d Precedes. left. apply IZR_lt.
  assert (row known d <> row known c) by (intro Same; apply (Irreflexive d); unfold precedes; now rewrite Same).
  enough (row known d <= row known c)%N by lia. apply N.ldiff_le, N.bits_inj_0. intro e.
  specialize (Transitive c d (N.to_nat e) Precedes). unfold precedes in Transitive. rewrite N2Nat.id in Transitive.
  rewrite N.ldiff_spec. destruct (N.testbit (row known d) e); [now rewrite Transitive | easy].
Qed.

Lemma assume_strict pairs : forall known more, is_strict known -> In more (assume known pairs) -> is_strict more.
Proof.
  induction pairs as [| [c d] rest IH]; simpl; intros known more Strict; [now intros [<- | []] |].
  destruct (precedes known c d); [now apply IH |].
  destruct (Nat.eqb_spec c d), (precedes known d c) eqn:?; try easy. apply IH, put_strict; congruence.
Qed.

Lemma outcome_strict known r more : is_strict known -> In more (outcomes known r) -> is_strict more.
Proof. intros ? (pairs & _ & ?)%in_flat_map. now apply (assume_strict pairs known). Qed.

Lemma propagate_strict todo : forall known more open, is_strict known -> propagate known todo = Some (more, open) ->
  is_strict more /\ length open <= length todo.
Proof.
  induction todo as [| r rest IH]; simpl; intros known more open Strict; [now intros [= <- <-] |].
  pose proof (fun more => outcome_strict known r more Strict) as Outcomes.
  destruct (outcomes known r) as [| forced [|]]; [easy | intros [? ?]%IH; auto with datatypes |].
  destruct (propagate known rest) as [[? ?] |] eqn:Rest; intros [= <- <-].
  apply IH in Rest as [? ?]; simpl; auto with arith.
Qed.

(** * The steps keep the solutions *)

Section Solution.
  Variable before : nat -> nat -> Prop.
  Hypothesis Horizontal : horizontal_order before.

  Lemma contains_put known c d : contains before (put_before known c d) <-> contains before known /\ before c d.
  Proof.
    destruct Horizontal as [_ Transitive]. unfold contains, is_transitive in *. setoid_rewrite precedes_put.
    split; [intro Contains; split; auto 6 |].
    intros [Contains ?] a b [| [[| ?%Contains] [| ?%Contains]]]; subst; eauto.
  Qed.

  Lemma assume_keeps pairs : forall known,
    contains before known /\ holds before pairs <-> Exists (contains before) (assume known pairs).
  Proof.
    unfold holds. induction pairs as [| [c d] rest IH]; intro known; simpl.
    { rewrite Exists_cons, Exists_nil. intuition constructor. }
    rewrite Forall_cons_iff. simpl. destruct (precedes known c d) eqn:Known; [rewrite <- IH; intuition auto |].
    destruct (_ || _) eqn:Cycle; [| rewrite <- IH, contains_put; tauto].
    rewrite Exists_nil. split; [| easy]. intros (Contains & Before & _).
    apply (one_way _ (proj1 Horizontal) c d Before).
    apply orb_prop in Cycle as [->%Nat.eqb_eq |]; auto.
  Qed.

  Lemma outcomes_keep known r :
    contains before known /\ Exists (holds before) r <-> Exists (contains before) (outcomes known r).
  Proof.
    induction r as [| pairs r IH]; simpl;
      [rewrite !Exists_nil | rewrite Exists_cons, Exists_app, <- IH, <- assume_keeps];
      tauto.
  Qed.

  Lemma propagate_keeps todo : forall known, contains before known /\ meets before todo <->
    match propagate known todo with
    | Some (more, open) => contains before more /\ meets before open
    | None => False
    end.
  Proof.
    unfold meets. induction todo as [| r rest IH]; intro known; [easy |]. simpl. rewrite Forall_cons_iff.
    pose proof (outcomes_keep known r) as Outcomes. destruct (outcomes known r) as [| forced [|]].
    - rewrite Exists_nil in Outcomes. tauto.
    - rewrite Exists_cons, Exists_nil in Outcomes. rewrite <- IH. tauto.
    - specialize (IH known). destruct (propagate known rest) as [[more open] |]; rewrite ?Forall_cons_iff; tauto.
  Qed.
End Solution.

(** The search succeeds exactly if the partial order can be completed to meet what is left to do. *)
Lemma complete_order_sound rounds : forall known todo, is_strict known -> length todo <= rounds ->
  complete_order rounds known todo = true <->
  exists before, horizontal_order before /\ contains before known /\ meets before todo.
Proof.
  induction rounds as [rounds IH] using lt_wf_ind. intros known todo Strict Enough.
  pose proof (fun before Horizontal => propagate_keeps before Horizontal todo known) as Keeps.
  pose proof (fun more open => propagate_strict todo known more open Strict) as Shorter.
  destruct (propagate known todo) as [[more open] |] eqn:Propagated.
  2: { split; [destruct rounds; simpl; now rewrite Propagated |].
       intros (before & Horizontal & []%(Keeps _ Horizontal)). }
  destruct (Shorter _ _ eq_refl) as [StillStrict Length].
  transitivity (exists before, horizontal_order before /\ contains before more /\ meets before open).
  2: { split; intros (before & Horizontal & ?%(Keeps _ Horizontal)); now exists before. }
  destruct open as [| r rest].
  { destruct (strict_completed more StillStrict) as (before & ? & ?).
    split; [exists before; now repeat (split; [easy |]); constructor |].
    destruct rounds; simpl; now rewrite Propagated. }
  destruct rounds as [| rounds]; [simpl in Length; lia |]. cbn [complete_order]. rewrite Propagated.
  destruct (Nat.ltb_spec (length (r :: rest)) (length todo)); [apply IH; easy || lia |].
  rewrite any_iff. simpl in Length. split.
  - intros (chosen & Outcome & (before & Horizontal & ? & ?)%IH); [| lia | now apply (outcome_strict more r) | lia].
    destruct (proj2 (outcomes_keep before Horizontal more r)); [apply Exists_exists; eauto |].
    exists before. now repeat (split; [easy |]); constructor.
  - intros (before & Horizontal & Contains & [Met ?]%Forall_cons_iff).
    destruct (proj1 (Exists_exists _ _) (proj1 (outcomes_keep before Horizontal more r)
      (conj Contains Met))) as (chosen & ? & ?).
    exists chosen. split; [easy |]. apply IH; [lia | now apply (outcome_strict more r) | lia | now exists before].
Qed.

Theorem can_be_met_iff todo : can_be_met todo = true <-> exists before, horizontal_order before /\ meets before todo.
Proof.
  assert (Empty : forall c d, precedes [] c d <> true) by now intros [|].
  unfold can_be_met. rewrite complete_order_sound; [| split; [easy | now intros c d e ?%Empty] | easy].
  split; intros (before & ? & ?); exists before; [easy |]. split; [easy | split; [now intros c d ?%Empty | easy]].
Qed.
