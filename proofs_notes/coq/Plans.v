(** A plan is the schedule of a face, with what it takes to check that schedule against the drawing.

    Plans are hints. The check works out, from the leaves of a plan to its root, which horizontal span each
    step has for its gate, and tests that the spans fit together. PlansSound.v shows that the missing edges that
    cross these spans make a derivation. *)
From Coq Require Import NArith ZArith List Bool.
From Upe Require Import Survey Tiling Derivations.
Import ListNotations.
Local Open Scope lazy_bool_scope.
Local Open Scope Z_scope.

(** A place just left of an object, or just right of it. *)
Inductive boundary := Before (o : object) | After (o : object).

(** Line [k] runs between the slabs k - 1 and k. A span is a part of a line. Its ends are named as its region
    is read, so in a region that faces down, [left_end] is on the right in the drawing. *)
Record span := { line : Z; left_end : boundary; right_end : boundary }.

(** At two gates, the right chain's gate comes first. *)
Inductive gates := OneGate (s : span) | TwoGates (right_chain left_chain : span).

(** [Lift] moves a gate through a cell, which is a strip or one of the specification's gates. A corner has its
    two ends with it, and a split the point where it parts the gate. *)
Inductive plan :=
| Floor
| AtCorner (v : N) (left_end right_end : boundary)
| Lift (e : side) (c : cell) (main : plan)
| JoinAt (e : side) (main more : plan)
| CutAt (e : side) (main more : plan)
| SplitAt (b : boundary) (main : plan)
| Merging (main : plan).

(** The steps of a plan. Vertices are placed in strips, and a cell that starts at a level is a gate. *)
Fixpoint schedule_of (p : plan) : schedule :=
  match p with
  | Floor => Start
  | AtCorner v _ _ => Corner v
  | Lift e c main => if Z.odd (low c) then schedule_of main else Place e (schedule_of main)
  | JoinAt e main more => Join e (schedule_of main) (schedule_of more)
  | CutAt e main more => Cut e (schedule_of main) (schedule_of more)
  | SplitAt _ main => Split (schedule_of main)
  | Merging main => Merge (schedule_of main)
  end.

(** The cells of a plan, put before a list of others. *)
Fixpoint add_cells (p : plan) (others : list cell) : list cell :=
  match p with
  | Floor | AtCorner _ _ _ => others
  | Lift _ c main => add_cells main (c :: others)
  | JoinAt _ main more | CutAt _ main more => add_cells main (add_cells more others)
  | SplitAt _ main | Merging main => add_cells main others
  end.

Definition cells_of (p : plan) : list cell := add_cells p [].

(** * Spans *)

Definition object_of (b : boundary) : object := match b with Before o | After o => o end.

Definition same_boundary (a b : boundary) : bool :=
  match a, b with Before o, Before p | After o, After p => same_object o p | _, _ => false end.

Definition same_span (s t : span) : bool :=
  (line s =? line t) && same_boundary (left_end s) (left_end t) && same_boundary (right_end s) (right_end t).

(** A span from [a] on the left of the drawing to [b] on its right, as a region that faces [f] reads it. *)
Definition read_as (f : facing) (k : Z) (a b : boundary) : span :=
  match f with Up => Build_span k a b | Down => Build_span k b a end.

(** The span by which a gate that moves in the direction [f] enters a cell, and that by which it leaves. *)
Definition entrance (f : facing) (c : cell) : span :=
  read_as f (if f then low c else high c) (After (left_side c)) (Before (right_side c)).
Definition exit (f : facing) (c : cell) : span :=
  read_as f (if f then high c else low c) (After (left_side c)) (Before (right_side c)).

Definition whole_line (k : Z) : span := Build_span k (After West) (Before East).

(** From the end [e] of [s], go on along [t]. A join lengthens [s] in this way. A cut shortens it, because its
    side operand is read in the opposite direction. *)
Definition continue (e : side) (s t : span) : option span :=
  if line s =? line t then
    match e with
    | Left =>
        if same_boundary (left_end s) (right_end t) then Some (Build_span (line s) (left_end t) (right_end s)) else None
    | Right =>
        if same_boundary (right_end s) (left_end t) then Some (Build_span (line s) (left_end s) (right_end t)) else None
    end
  else None.

(** The gate at the end [e], and the gates with that one replaced. *)
Definition gate_at (e : side) (g : gates) : span :=
  match g, e with OneGate s, _ | TwoGates s _, Left | TwoGates _ s, Right => s end.

Definition replace_gate (e : side) (g : gates) (s : span) : gates :=
  match g, e with
  | OneGate _, _ => OneGate s
  | TwoGates _ l, Left => TwoGates s l
  | TwoGates r _, Right => TwoGates r s
  end.

Section Fitting.
  Variable S : survey.

  (** The boundary is beside the vertex [v], or beside one of its drawn edges. *)
  Definition touches (v : N) (b : boundary) : bool :=
    match object_of b with
    | Vertex u => (u =? v)%N
    | Edge e => is_wall S e && ((v =? tail_of S e) || (v =? head_of S e))%N
    | _ => false
    end.

  (** Boundary [a] is not right of [b]. *)
  Definition precedes (a b : boundary) : bool :=
    same_boundary a b |||
    match a with Before (Vertex v) => touches v b | _ => false end |||
    match b with After (Vertex v) => touches v a | _ => false end |||
    is_left_of S (object_of a) (object_of b).

  (** The ends of a span are in the order in which a region that faces [f] reads them. *)
  Definition is_ordered (f : facing) (s : span) : bool :=
    match f with Up => precedes (left_end s) (right_end s) | Down => precedes (right_end s) (left_end s) end.

  (** The gates of a plan whose region faces [f], unless some of its spans do not fit. *)
  Fixpoint gates_of (f : facing) (p : plan) : option gates :=
    match p with
    | Floor => if f then Some (OneGate (whole_line 0)) else None
    | AtCorner v a b =>
        match station S v with
        | Some (_, slab) =>
            let s := Build_span (if f then slab + 1 else slab) a b in
            if touches v a && touches v b && is_ordered f s then Some (OneGate s) else None
        | None => None
        end
    | Lift e c main =>
        match gates_of f main with
        | Some g => if same_span (gate_at e g) (entrance f c) then Some (replace_gate e g (exit f c)) else None
        | None => None
        end
    | JoinAt e main more =>
        match gates_of f main, gates_of f more with
        | Some g, Some (OneGate t) => option_map (replace_gate e g) (continue e (gate_at e g) t)
        | _, _ => None
        end
    | CutAt e main more =>
        match gates_of f main, gates_of (turn f) more with
        | Some g, Some (OneGate t) =>
            match continue e (gate_at e g) t with
            | Some rest => if is_ordered f rest then Some (replace_gate e g rest) else None
            | None => None
            end
        | _, _ => None
        end
    | SplitAt b main =>
        match gates_of f main with
        | Some (OneGate s) =>
            let l := Build_span (line s) (left_end s) b in
            let r := Build_span (line s) b (right_end s) in
            if is_ordered f l && is_ordered f r then Some (TwoGates r l) else None
        | _ => None
        end
    | Merging main =>
        match gates_of f main with Some (TwoGates r l) => option_map OneGate (continue Right l r) | _ => None end
    end.

  (** The plan of a whole face ends with a gate that nothing can cross: one of no length, or one over everything. *)
  Definition is_face (p : plan) : bool :=
    match gates_of Up p with
    | Some (OneGate s) => same_boundary (left_end s) (right_end s) || (line s =? slab_count S)
    | _ => false
    end.

  (** Each plan is that of a face, and together they leave no part of the plane out and take none twice. *)
  Definition are_all_faces (plans : list plan) : bool :=
    forallb is_face plans && is_tiling S (flat_map cells_of plans).
End Fitting.

(** The plan of the empty plane, for a survey with no levels. *)
Definition plane : plan := Lift Left {| left_side := West; right_side := East; low := 0; high := 1 |} Floor.
