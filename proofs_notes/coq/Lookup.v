(** A list as a binary trie, so that a checker finds its i-th member in logarithmic time. *)
From Coq Require Import PArith NArith List Lia.

(** The root holds key 1, and the keys 2k and 2k + 1 are the key k of the two subtrees. *)
Inductive table (A : Type) : Type := Leaf | Node (even : table A) (here : option A) (odd : table A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint get {A} (t : table A) (key : positive) : option A :=
  match t, key with
  | Leaf, _ => None
  | Node _ here _, xH => here
  | Node even _ _, xO k => get even k
  | Node _ _ odd, xI k => get odd k
  end.

Fixpoint put {A} (t : table A) (key : positive) (a : A) {struct key} : table A :=
  match t, key with
  | Leaf, xH => Node Leaf (Some a) Leaf
  | Leaf, xO k => Node (put Leaf k a) None Leaf
  | Leaf, xI k => Node Leaf None (put Leaf k a)
  | Node even _ odd, xH => Node even (Some a) odd
  | Node even here odd, xO k => Node (put even k a) here odd
  | Node even here odd, xI k => Node even here (put odd k a)
  end.

Fixpoint table_from {A} (first : positive) (l : list A) : table A :=
  match l with
  | nil => Leaf
  | a :: rest => put (table_from (Pos.succ first) rest) first a
  end.

Definition table_of {A} (l : list A) : table A := table_from 1 l.
Definition find {A} (t : table A) (i : N) : option A := get t (N.succ_pos i).

Lemma get_put {A} (t : table A) key a other :
  get (put t key a) other = if Pos.eqb key other then Some a else get t other.
Proof.
  revert t other. induction key as [k IH | k IH |]; intros [| even here odd] [o | o |]; simpl; now rewrite ?IH.
Qed.

Lemma get_table_from {A} (l : list A) first key i :
  Pos.to_nat key = Pos.to_nat first + i -> get (table_from first l) key = nth_error l i.
Proof.
  revert first i. induction l as [| a l IH]; intros first i Key; simpl.
  - now destruct i.
  - rewrite get_put. destruct (Pos.eqb_spec first key), i; simpl; try lia; [easy | apply IH; lia].
Qed.

Theorem find_table_of {A} (l : list A) i : find (table_of l) i = nth_error l (N.to_nat i).
Proof. apply get_table_from. destruct i; simpl; lia. Qed.
