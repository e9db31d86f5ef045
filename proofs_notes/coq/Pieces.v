(** Straight pieces of a drawing, and the test that one lies left of another.

    A piece is the part of a line between two heights, with or without its ends. So a vertex is a piece too.
    Nothing here divides. PiecesSound.v says what it all means over the reals. *)
From Coq Require Import QArith.
From Upe Require Import Problem.
Local Open Scope Z_scope.

(** The same as [Qcompare], with no product if the denominators are equal. *)
Definition compare_heights (a b : Q) : comparison :=
  if (Qden a =? Qden b)%positive then Qnum a ?= Qnum b else (a ?= b)%Q.

(** A border runs just under a height or just over it, so every height is on one of its sides. *)
Inductive border := Under (height : Q) | Over (height : Q).

Definition height_of (b : border) : Q := match b with Under h | Over h => h end.

Definition compare_borders (a b : border) : comparison :=
  match compare_heights (height_of a) (height_of b), a, b with
  | Eq, Under _, Over _ => Lt
  | Eq, Over _, Under _ => Gt
  | order, _, _ => order
  end.

Definition no_higher (a b : border) : bool := match compare_borders a b with Gt => false | _ => true end.

(** The line that passes height [h] at [(offset + slope * h) / weight]. *)
Record line := { offset : Z; slope : Z; weight : positive }.

Definition upright (x : Q) : line := {| offset := Qnum x; slope := 0; weight := Qden x |}.

Definition homogeneous (p : point) : Z * Z * Z :=
  let (x, y) := p in (QDen y * Qnum x, QDen x * Qnum y, QDen x * QDen y).

(** The line through two points, of which the second is higher: their cross product. *)
Definition line_through (p q : point) : line :=
  let '(x0, y0, w0) := homogeneous p in
  let '(x1, y1, w1) := homogeneous q in
  {| offset := x0 * y1 - x1 * y0; slope := w0 * x1 - w1 * x0; weight := Z.to_pos (w0 * y1 - w1 * y0) |}.

(** How far [m] is to the right of [l], at each height. Only its sign is used, so it has no weight. *)
Definition gap (l m : line) : Z * Z :=
  (Zpos (weight l) * offset m - Zpos (weight m) * offset l,
   Zpos (weight l) * slope m - Zpos (weight m) * slope l).

Definition sign_at (g : Z * Z) (h : Q) : comparison := QDen h * fst g + Qnum h * snd g ?= 0.

Record piece := { bottom : border; top : border; carrier : line }.

(** For pieces that share a height: whether [p] is strictly left of [q] at all that they share.
    It is enough to look at the two ends of that range. The lines may meet at one end that is left out. *)
Definition left_of (p q : piece) : bool :=
  let low := if no_higher (bottom p) (bottom q) then bottom q else bottom p in
  let high := if no_higher (top p) (top q) then top p else top q in
  let g := gap (carrier p) (carrier q) in
  match sign_at g (height_of low), low, sign_at g (height_of high), high with
  | Gt, _, Gt, _ | Eq, Over _, Gt, _ | Gt, _, Eq, Under _ => true
  | _, _, _, _ => false
  end.
