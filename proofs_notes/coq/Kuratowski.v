(** The checker for a subdivision of K5 or K3,3 in G, directions aside. *)
From Coq Require Import Arith NArith Bool List.
From Upe Require Import Problem.
Import ListNotations.

(** The corners of a shape are numbered from 0, and a link is a pair of them. *)
Inductive shape := K5 | K33.
Definition link : Type := nat * nat.

Definition corner_count (s : shape) : nat := match s with K5 => 5 | K33 => 6 end.

Definition links (s : shape) : list link :=
  match s with
  | K5 => filter (fun l => fst l <? snd l) (list_prod (seq 0 5) (seq 0 5))
  | K33 => list_prod [0; 1; 2] [3; 4; 5]
  end.

(** A vertex for each corner, and for each link the inner vertices of a path between its two. *)
Record subdivision := Subdivision { shape_of : shape; corners : list N; subdivided : list (link * list N) }.

Definition corner (K : subdivision) (i : nat) : N := nth i (corners K) 0%N.
Definition same_link (l m : link) : bool := (fst l =? fst m) && (snd l =? snd m).

Definition edge_ends (I : instance) : list (N * N) := map (fun e => (N.of_nat (tail e), N.of_nat (head e))) (edges I).

Definition has_arc (ends : list (N * N)) (a b : N) : bool :=
  existsb (fun e => if (fst e =? a)%N then (snd e =? b)%N else false) ends.

Definition has_edge (ends : list (N * N)) (a b : N) : bool := has_arc ends a b || has_arc ends b a.

Fixpoint is_walk {V} (adjacent : V -> V -> bool) (a : V) (inner : list V) (b : V) : bool :=
  match inner with
  | [] => adjacent a b
  | next :: rest => adjacent a next && is_walk adjacent next rest b
  end.

Fixpoint no_repeats (l : list N) : bool :=
  match l with
  | [] => true
  | v :: rest => negb (existsb (N.eqb v) rest) && no_repeats rest
  end.

Definition check_kuratowski (I : instance) (K : subdivision) : bool :=
  let adjacent := has_edge (edge_ends I) in
  let wanted := links (shape_of K) in
  (length (corners K) =? corner_count (shape_of K))
  && no_repeats (corners K ++ flat_map snd (subdivided K))
  && forallb (fun l => existsb (fun path => same_link l (fst path)) (subdivided K)) wanted
  && forallb (fun '(l, inner) => existsb (same_link l) wanted
                                 && is_walk adjacent (corner K (fst l)) inner (corner K (snd l))) (subdivided K).
