(** Polylines with rational corners: whether one rises, its pieces, and whether two are the same curve. *)
From Coq Require Import QArith List Bool.
From Upe Require Import Problem Pieces.
Import ListNotations.

(** In each function the polyline runs from [p] through [corners] to [q]. *)
Definition is_lower (p q : point) : bool :=
  match compare_heights (snd p) (snd q) with Lt => true | _ => false end.

Fixpoint ascends (p : point) (corners : list point) (q : point) : bool :=
  match corners with
  | [] => is_lower p q
  | c :: rest => is_lower p c && ascends c rest q
  end.

(** The pieces hold every point of the polyline but its two ends. A corner goes with the segment under it. *)
Fixpoint segments (p : point) (corners : list point) (q : point) : list piece :=
  match corners with
  | [] => [{| bottom := Over (snd p); top := Under (snd q); carrier := line_through p q |}]
  | c :: rest =>
      {| bottom := Over (snd p); top := Over (snd c); carrier := line_through p c |} :: segments c rest q
  end.

Definition dot (p : point) : piece :=
  {| bottom := Under (snd p); top := Over (snd p); carrier := upright (fst p) |}.

Definition same_point (p q : point) : bool := Qeq_bool (fst p) (fst q) && Qeq_bool (snd p) (snd q).

Definition lies_on (l : line) (p : point) : bool :=
  match sign_at (gap l (upright (fst p))) (snd p) with Eq => true | _ => false end.

(** The corners at which the direction changes. *)
Fixpoint turning (p : point) (corners : list point) (q : point) : list point :=
  match corners with
  | [] => []
  | c :: rest => if lies_on (line_through p (hd q rest)) c then turning c rest q else c :: turning c rest q
  end.

Fixpoint same_points (ps qs : list point) : bool :=
  match ps, qs with
  | [], [] => true
  | p :: ps, q :: qs => same_point p q && same_points ps qs
  | _, _ => false
  end.

(** Whether the polyline through [others] rises too, and is the same curve as that through [corners]. *)
Definition retraces (p : point) (corners others : list point) (q : point) : bool :=
  ascends p others q && same_points (turning p corners q) (turning p others q).
