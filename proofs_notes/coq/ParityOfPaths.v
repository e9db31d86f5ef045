(** The Hanani-Tutte argument, with no geometry: in K5 and in K3,3 some two disjoint paths cross oddly.

    Vertices are ordered by [below]. A path from a to b has a bit for each vertex: whether it passes that
    vertex on the left an odd number of times. [crossing] is then the parity of the number of crossings of
    two paths. It is linear in each of them, so it vanishes for disjoint paths if it does for disjoint edges.
    But summed over all pairs of disjoint links of a shape, every bit cancels, and 1 is left. *)
From Coq Require Import Arith Bool List Ring.
From Upe Require Import Kuratowski.
Import ListNotations.

Definition parity (bits : list bool) : bool := fold_right xorb false bits.

Definition crossing {V} (below : V -> V -> bool) (a b : V) (p : V -> bool) (c d : V) (q : V -> bool) : bool :=
  parity [p c; p d; q a; q b; below c a; below d a; below c b; below d b].

Section Paths.
  Context {V : Type} (below adjacent : V -> V -> bool) (side : V -> V -> V -> bool).
  Hypothesis edges_even : forall a b c d, adjacent a b = true -> adjacent c d = true ->
    a <> c -> a <> d -> b <> c -> b <> d -> crossing below a b (side a b) c d (side c d) = false.

  Fixpoint side_along (a : V) (inner : list V) (b v : V) : bool :=
    match inner with
    | [] => side a b v
    | next :: rest => xorb (side a next v) (side_along next rest b v)
    end.

  Lemma edge_and_path_even a b c q d : adjacent a b = true -> is_walk adjacent c q d = true ->
    (forall v, In v (c :: q ++ [d]) -> a <> v /\ b <> v) ->
    crossing below a b (side a b) c d (side_along c q d) = false.
  Proof.
    intro Edge. revert c. induction q as [| next q IH]; intros c Walk Apart.
    - apply edges_even; auto; apply Apart; simpl; auto.
    - apply andb_true_iff in Walk as [First Rest].
      transitivity (xorb (crossing below a b (side a b) c next (side c next))
                         (crossing below a b (side a b) next d (side_along next q d))).
      { unfold crossing. simpl. ring. }
      rewrite edges_even, IH; auto using in_cons; apply Apart; simpl; auto.
  Qed.

  Lemma paths_even a p b c q d : is_walk adjacent a p b = true -> is_walk adjacent c q d = true ->
    (forall u v, In u (a :: p ++ [b]) -> In v (c :: q ++ [d]) -> u <> v) ->
    crossing below a b (side_along a p b) c d (side_along c q d) = false.
  Proof.
    revert a. induction p as [| next p IH]; intros a Walk Other Apart.
    - apply edge_and_path_even; auto. split; apply Apart; simpl; auto.
    - apply andb_true_iff in Walk as [First Rest].
      transitivity (xorb (crossing below a next (side a next) c d (side_along c q d))
                         (crossing below next b (side_along next p b) c d (side_along c q d))).
      { unfold crossing. simpl. ring. }
      rewrite edge_and_path_even, IH; auto.
      + intros u v Later. apply Apart. now right.
      + split; apply Apart; simpl; auto.
  Qed.
End Paths.

Definition disjoint_links (l m : link) : bool :=
  negb ((fst l =? fst m) || (fst l =? snd m) || (snd l =? fst m) || (snd l =? snd m)).

(** Each pair of disjoint links, once. *)
Definition disjoint_pairs (s : shape) : list (link * link) :=
  filter (fun '(l, m) => (fst l <? fst m) && disjoint_links l m) (list_prod (links s) (links s)).

(** Any order on the corners has this form, in which the sum can be worked out. *)
Definition antisymmetric (below : nat -> nat -> bool) (i j : nat) : bool :=
  if i <? j then below i j else xorb true (below j i).

Definition links_crossing (below : nat -> nat -> bool) (side : link -> nat -> bool) (pair : link * link) : bool :=
  let (l, m) := pair in crossing (antisymmetric below) (fst l) (snd l) (side l) (fst m) (snd m) (side m).

Lemma sum_is_odd s below side :
  fold_right (fun pair sum => xorb (links_crossing below side pair) sum) false (disjoint_pairs s) = true.
Proof. destruct s; cbv - [xorb]; ring. Qed.

Theorem some_pair_is_odd s below side : exists l m,
  In l (links s) /\ In m (links s) /\ disjoint_links l m = true /\ links_crossing below side (l, m) = true.
Proof.
  assert (Odd : exists pair, In pair (disjoint_pairs s) /\ links_crossing below side pair = true).
  { apply existsb_exists. generalize (sum_is_odd s below side).
    induction (disjoint_pairs s) as [| pair rest IH]; simpl; [easy |].
    destruct (links_crossing below side pair); [easy |]. now rewrite xorb_false_l. }
  destruct Odd as ([l m] & [[? ?]%in_prod_iff [_ ?]%andb_true_iff]%filter_In & ?). now exists l, m.
Qed.
