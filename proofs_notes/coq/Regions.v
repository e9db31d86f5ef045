(** The steps of a face as the checker holds them, and what it derives for each (certificates/tables.md, section 4).

    The idea that shortens everything: what lies outside a step's region is a region too, which faces the other way and
    is built from the same steps. The outside of an operand of a join is a cut, and so on. So the outer side of a step
    is the walk of its outside, what is ahead of a gate is what is behind it in the outside, and each fact has to be
    proved for regions only. In the outer face, the outside of a side operand is a cut whose own side has two gates. *)
From Coq Require Import NArith List Bool.
Require Import Derivations Masks LegSets Ranges.
Import ListNotations.
Local Open Scope lazy_bool_scope.

(** A place on the walk, with the legs that can end there. The floor and the roof of the outer face have one each,
    which no leg can use. We call these two the poles. *)
Record spot := { position : N; usable : list leg }.
Definition pole (p : N) : spot := {| position := p; usable := [] |}.

(** A step with all steps under it. It is a schedule that has got positions, and a set of allowed vertices at each place
    step. *)
Inductive region :=
| StartStep
| CornerStep (x : spot)
| JoinStep (e : side) (main more : region)
| CutStep (e : side) (main more : region)
| PlaceStep (e : side) (allowed : mask) (main : region)
| SplitStep (floor : N) (main : region)
| MergeStep (roof : N) (main : region).

Definition same_side (e e' : side) : bool := match e, e' with Left, Left | Right, Right => true | _, _ => false end.

(** The walk of a region, in front of [later]. *)
Fixpoint walk_before (t : region) (later : list spot) : list spot :=
  match t with
  | StartStep => later
  | CornerStep x => x :: later
  | JoinStep Left m s | CutStep Left m s => walk_before s (walk_before m later)
  | JoinStep Right m s | CutStep Right m s => walk_before m (walk_before s later)
  | PlaceStep _ _ m => walk_before m later
  | SplitStep p m => pole p :: walk_before m later
  | MergeStep p m => walk_before m (pole p :: later)
  end.

(** Whether a step can take up a vertex that slides toward its gate at the end [e]. *)
Definition takes_vertices (two : bool) (e : side) (t : region) : bool :=
  match t with
  | PlaceStep e' _ _ | CutStep e' _ _ => negb two || same_side e e'
  | SplitStep _ _ => true
  | _ => false
  end.

(** [Some two] if the steps fit together as those of a face do, where [two] says whether the last has two gates. *)
Fixpoint shape (t : region) : option bool :=
  match t with
  | StartStep | CornerStep _ => Some false
  | JoinStep _ m s => match shape s with Some false => shape m | _ => None end
  | CutStep e m s =>
      match shape m, shape s with
      | Some two, Some false => if takes_vertices two e m then Some two else None
      | _, _ => None
      end
  | PlaceStep _ _ m => shape m
  | SplitStep _ m =>
      match shape m with Some false => if takes_vertices false Left m then Some true else None | _ => None end
  | MergeStep _ m => match shape m with Some true => Some false | _ => None end
  end.

(** The same steps, with the vertices [all] allowed at every place step. *)
Fixpoint allowing (all : mask) (t : region) : region :=
  match t with
  | StartStep | CornerStep _ => t
  | JoinStep e m s => JoinStep e (allowing all m) (allowing all s)
  | CutStep e m s => CutStep e (allowing all m) (allowing all s)
  | PlaceStep e _ m => PlaceStep e all (allowing all m)
  | SplitStep p m => SplitStep p (allowing all m)
  | MergeStep p m => MergeStep p (allowing all m)
  end.

(** What lies behind one gate: the legs that can use a corner there, the vertices of those legs, the vertices that
    are allowed at a step there, and the hull of the corners' positions. *)
Record lane := { lane_legs : leg_set; lane_marks : mask; lane_allowed : mask; lane_hull : range }.

(** What a place step adds to the lane of its gate. *)
Definition place_lane (allowed : mask) : lane := Build_lane NoLegs 0%N allowed None.

(** The lane of a corner step. *)
Definition corner_lane (x : spot) : lane :=
  Build_lane (set_of_legs (usable x)) (mask_of (map owner (usable x))) 0%N (Some (position x, position x)).

Definition both_lanes (a b : lane) : lane :=
  Build_lane (either (lane_legs a) (lane_legs b)) (N.lor (lane_marks a) (lane_marks b))
             (N.lor (lane_allowed a) (lane_allowed b)) (hull (lane_hull a) (lane_hull b)).

(** The lanes of a step's gates. Two gates are named by the ends of the word. *)
Inductive gates := OneGate (only : lane) | TwoGates (left right : lane).

Definition lane_at (s : gates) (e : side) : lane :=
  match s, e with OneGate a, _ | TwoGates a _, Left | TwoGates _ a, Right => a end.

Definition are_two (s : gates) : bool := match s with OneGate _ => false | TwoGates _ _ => true end.

(** Adds [more] to the lane of the gate at the end [e]. *)
Definition widen (s : gates) (e : side) (more : lane) : gates :=
  match s, e with
  | OneGate a, _ => OneGate (both_lanes a more)
  | TwoGates a b, Left => TwoGates (both_lanes a more) b
  | TwoGates a b, Right => TwoGates a (both_lanes b more)
  end.

(** All that the checker knows of a region: its gates, the vertices that are allowed anywhere in it, the hull of its
    walk, and whether it is a disc. The outside of the two steps before [split] is not a disc, since it runs round the
    drawing. *)
Record summary := { gates_of : gates; allowed_in : mask; extent : range; is_disc : bool }.

(** The lane of the gate at the end [e]. At one gate, the end does not matter. *)
Definition behind (s : summary) (e : side) : lane := lane_at (gates_of s) e.
Definition has_two_gates (s : summary) : bool := are_two (gates_of s).

(** The summary of each kind of step, from those of its operands. *)
Definition start_summary : summary := Build_summary (OneGate (place_lane 0%N)) 0%N None true.
Definition corner_summary (x : spot) : summary :=
  Build_summary (OneGate (corner_lane x)) 0%N (Some (position x, position x)) true.

Definition pair_summary (new : gates) (m s : summary) : summary :=
  Build_summary new (N.lor (allowed_in m) (allowed_in s)) (hull (extent m) (extent s)) (is_disc m && is_disc s).

Definition join_summary (e : side) (m s : summary) : summary := pair_summary (widen (gates_of m) e (behind s e)) m s.

(** A side operand with two gates uses up the divider, and leaves only the gate at the far end. *)
Definition cut_summary (e : side) (m s : summary) : summary :=
  pair_summary (if has_two_gates s then OneGate (behind m (other e)) else gates_of m) m s.

Definition place_summary (e : side) (allowed : mask) (m : summary) : summary :=
  Build_summary (widen (gates_of m) e (place_lane allowed)) (N.lor (allowed_in m) allowed) (extent m) (is_disc m).

Definition split_summary (p : N) (m : summary) : summary :=
  Build_summary (TwoGates (behind m Left) (behind m Right)) (allowed_in m) (hull (Some (p, p)) (extent m))
                (is_disc m && is_empty_range (extent m)).

Definition merge_summary (p : N) (m : summary) : summary :=
  Build_summary (OneGate (both_lanes (behind m Left) (behind m Right))) (allowed_in m)
                (hull (Some (p, p)) (extent m)) false.

(** One step as [traverse] shows it: which way it faces, and the summaries of its region and of its outside. *)
Record view := { faces : facing; step_of : region; inner : summary; outer : summary }.

(** The outside is turned, so its gates have the opposite names. *)
Definition ahead (w : view) (e : side) : lane := behind (outer w) (other e).

(** Gives each step its view and the results of its operands. The summaries of the regions are made on the way up, and
    are held by functions that wait for the summaries of the outsides to come down. *)
Fixpoint traverse {R} (visit : view -> list R -> R) (t : region) : summary * (facing -> summary -> R) :=
  let step inside (operands : facing -> summary -> list R) :=
    (inside, fun f c => visit (Build_view f t inside c) (operands f c)) in
  match t with
  | StartStep => step start_summary (fun _ _ => [])
  | CornerStep x => step (corner_summary x) (fun _ _ => [])
  | JoinStep e m s =>
      let (sm, main) := traverse visit m in let (ss, more) := traverse visit s in
      step (join_summary e sm ss) (fun f c => [main f (cut_summary (other e) c ss); more f (cut_summary e c sm)])
  | CutStep e m s =>
      let (sm, main) := traverse visit m in let (ss, more) := traverse visit s in
      step (cut_summary e sm ss)
           (fun f c => [main f (join_summary (other e) c ss); more (turn f) (cut_summary (other e) sm c)])
  | PlaceStep e allowed m =>
      let (sm, main) := traverse visit m in
      let (inside, result) := step (place_summary e allowed sm) (fun f c => [main f c]) in
      (inside, fun f c => result f (place_summary (other e) allowed c))
  | SplitStep p m =>
      let (sm, main) := traverse visit m in step (split_summary p sm) (fun f c => [main f (merge_summary p c)])
  | MergeStep p m =>
      let (sm, main) := traverse visit m in step (merge_summary p sm) (fun f c => [main f (split_summary p c)])
  end.

(** The result of the last step, which faces up and has nothing outside it. *)
Definition traverse_face {R} (visit : view -> list R -> R) (t : region) : R := snd (traverse visit t) Up start_summary.

(** Whether a leg can use a corner behind or ahead of the gate at the end [e]. *)
Definition passes_gate (w : view) (e : side) (l : leg) : bool :=
  contains (lane_legs (behind (inner w) e)) l ||| contains (lane_legs (ahead w e)) l.
