(** The test that no two pieces of a list meet, given the list in order from left to right.

    The pieces are put down one by one. The skyline is what is seen of them from the far right: a search tree
    that gives the rightmost piece so far at each height. A new piece is compared only with those that it
    hides. It adds two borders, so n pieces take O(n) tests of [left_of]. The tree adjusts itself much as a
    splay tree does. Its shape matters only for speed: SkylineSound.v assumes nothing about it. *)
From Coq Require Import List Bool.
From Upe Require Import Pieces.

Inductive skyline := Sky | Wall (p : piece) | Parted (lower : skyline) (b : border) (upper : skyline).

(** What is seen below a border, and what is seen above it. *)
Fixpoint part_at (b : border) (s : skyline) : skyline * skyline :=
  match s with
  | Parted lower c upper =>
      match compare_borders b c with
      | Lt => let (below, above) := part_at b lower in (below, Parted above c upper)
      | Eq => (lower, upper)
      | Gt => let (below, above) := part_at b upper in (Parted lower c below, above)
      end
  | _ => (s, s)
  end.

(** The same view, with the path to its top or its bottom half as long. That is the path just searched. *)
Fixpoint shorten_top (s : skyline) : skyline :=
  match s with
  | Parted lower b (Parted middle c upper) =>
      if no_higher b c then Parted (Parted lower b middle) c (shorten_top upper) else s
  | _ => s
  end.

Fixpoint shorten_bottom (s : skyline) : skyline :=
  match s with
  | Parted (Parted lower b middle) c upper =>
      if no_higher b c then Parted (shorten_bottom lower) b (Parted middle c upper) else s
  | _ => s
  end.

Fixpoint all_left_of (s : skyline) (q : piece) : bool :=
  match s with
  | Sky => true
  | Wall p => left_of p q
  | Parted lower _ upper => all_left_of lower q && all_left_of upper q
  end.

(** The skyline with one more piece, unless that piece fails to lie right of all that it hides. *)
Definition put_down (q : piece) (s : skyline) : option skyline :=
  let (below, rest) := part_at (bottom q) s in
  let (hidden, above) := part_at (top q) (shorten_bottom rest) in
  if all_left_of hidden q
  then Some (Parted (shorten_top below) (bottom q) (Parted (Wall q) (top q) (shorten_bottom above)))
  else None.

Fixpoint run_rightward (s : skyline) (pieces : list piece) : bool :=
  match pieces with
  | nil => true
  | q :: rest => match put_down q s with Some next => run_rightward next rest | None => false end
  end.
