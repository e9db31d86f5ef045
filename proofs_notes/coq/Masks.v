(** Small tools for the tables: sets of missing vertices as the bits of a number, and lists sorted into buckets. *)
From Coq Require Import NArith List Bool Lia.
Require Import Lookup.
Import ListNotations.

(** Bit [v] is set if the vertex [v] is a member. *)
Definition mask : Type := N.
Definition has (s : mask) (v : N) : bool := N.testbit s v.
Definition with_vertex (v : N) (s : mask) : mask := N.setbit s v.
Definition mask_of (vertices : list N) : mask := fold_right with_vertex 0%N vertices.
Definition is_submask (s t : mask) : bool := N.eqb (N.ldiff s t) 0.
Definition are_disjoint (s t : mask) : bool := N.eqb (N.land s t) 0.

Definition among (x : N) (l : list N) : bool := existsb (N.eqb x) l.
Definition numbers_below (n : N) : list N := map N.of_nat (seq 0 (N.to_nat n)).

(** The members that have this key. *)
Definition bucket {A} (t : table (list A)) (key : positive) : list A :=
  match get t key with Some l => l | None => [] end.

(** The members of a list, by their keys and in their order. *)
Definition buckets {A} (key : A -> positive) (l : list A) : table (list A) :=
  fold_right (fun a t => put t (key a) (a :: bucket t (key a))) Leaf l.

Lemma has_nothing v : has 0%N v = false.
Proof. apply N.bits_0. Qed.

Lemma has_with_vertex v s w : has (with_vertex v s) w = true <-> v = w \/ has s w = true.
Proof. apply N.setbit_iff. Qed.

Lemma has_mask_of l v : has (mask_of l) v = true <-> In v l.
Proof.
  induction l as [| a l IH]; cbn [mask_of fold_right In];
    [now rewrite has_nothing | now rewrite has_with_vertex, <- IH].
Qed.

Lemma has_union s t v : has (N.lor s t) v = true <-> has s v = true \/ has t v = true.
Proof. unfold has. now rewrite N.lor_spec, orb_true_iff. Qed.

Lemma has_difference s t v : has (N.ldiff s t) v = true <-> has s v = true /\ has t v <> true.
Proof. unfold has. now rewrite N.ldiff_spec, andb_true_iff, negb_true_iff, not_true_iff_false. Qed.

Lemma has_ones n v : has (N.ones n) v = true <-> (v < n)%N.
Proof. apply N.ones_spec_iff. Qed.

Lemma is_submask_intro s t : (forall v, has s v = true -> has t v = true) -> is_submask s t = true.
Proof.
  intro Sub. apply N.eqb_eq, N.bits_inj_0. intro v. apply not_true_iff_false.
  intros [? ?]%has_difference. auto.
Qed.

Lemma are_disjoint_intro s t : (forall v, has s v = true -> has t v = true -> False) -> are_disjoint s t = true.
Proof.
  intro Apart. apply N.eqb_eq, N.bits_inj_0. intro v. rewrite N.land_spec. apply not_true_iff_false.
  intros [? ?]%andb_true_iff. eauto.
Qed.

Lemma among_spec x l : among x l = true <-> In x l.
Proof.
  unfold among. rewrite existsb_exists. split; [now intros (y & ? & ->%N.eqb_eq) |].
  exists x. now rewrite N.eqb_refl.
Qed.

Lemma in_numbers_below n v : In v (numbers_below n) <-> (v < n)%N.
Proof.
  unfold numbers_below. rewrite in_map_iff. setoid_rewrite in_seq.
  split; [intros (i & <- & ?) | exists (N.to_nat v)]; lia.
Qed.

Lemma in_bucket {A} (key : A -> positive) l k a : In a (bucket (buckets key l) k) <-> In a l /\ key a = k.
Proof.
  induction l as [| b l IH]; [destruct k; cbn; tauto |].
  cbn [buckets fold_right]. fold (buckets key l). unfold bucket at 1. rewrite get_put.
  destruct (Pos.eqb_spec (key b) k) as [<- | Other]; [| fold (bucket (buckets key l) k)]; cbn [In]; rewrite IH;
    intuition congruence.
Qed.
