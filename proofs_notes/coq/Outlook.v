(** The edges at each missing vertex, and the steps at which it is allowed (certificates/tables.md, section 4). *)
From Coq Require Import NArith List Bool.
Require Import Derivations Masks LegSets Regions.
Import ListNotations.
Local Open Scope lazy_bool_scope.

Definition is_link (k : arc) : bool := match k with Link _ _ _ => true | _ => false end.
Definition comes_from (f : facing) (v : N) (k : arc) : bool :=
  match origin f k with Some u => N.eqb u v | None => false end.

(** The legs of the graph, those of one vertex that face [f], and the links that leave a vertex in the direction [f]. *)
Definition legs_of (g : graph) : list leg :=
  flat_map (fun k => match k with Leg l => [l] | _ => [] end) (graph_edges g).
Definition own_legs (g : graph) (f : facing) (v : N) : list leg :=
  filter (fun l => N.eqb (owner l) v &&& same_facing (leg_facing l) f) (legs_of g).
Definition front_links (g : graph) (f : facing) (v : N) : list arc :=
  filter (fun k => is_link k &&& comes_from f v k) (graph_edges g).

(** The other ends of the links that leave [v] in the direction [f]. *)
Definition onward (g : graph) (f : facing) (v : N) : mask :=
  mask_of (flat_map (fun k => match origin (turn f) k with Some u => [u] | None => [] end) (front_links g f v)).

(** Only so many legs of each direction are tested, which keeps the test linear. *)
Definition leg_cap : nat := 16.

(** What is looked up about a vertex at every step, worked out once. *)
Record vertex_data := {
  vertex : N;
  tested_legs : list leg;
  links_from : facing -> list arc;
  onward_from : facing -> mask
}.

(** A function of the facing whose two values are computed only once. *)
Definition by_facing {A} (up down : A) (f : facing) : A := match f with Up => up | Down => down end.

Definition data_of (g : graph) (v : N) : vertex_data :=
  {| vertex := v;
     tested_legs := firstn leg_cap (own_legs g Up v) ++ firstn leg_cap (own_legs g Down v);
     links_from := by_facing (front_links g Up v) (front_links g Down v);
     onward_from := by_facing (onward g Up v) (onward g Down v) |}.

Definition vertices_of (g : graph) : list vertex_data := map (data_of g) (numbers_below (vertex_count g)).

(** Whether a vertex stays allowed at the gate [e] of a place step. The legs are tested in the first round only. *)
Definition stays_allowed (test_legs : bool) (w : view) (e : side) (d : vertex_data) : bool :=
  is_submask (onward_from d (turn (faces w))) (lane_allowed (behind (inner w) e)) &&&
  is_submask (onward_from d (faces w)) (lane_allowed (ahead w e)) &&&
  (negb test_legs ||| forallb (passes_gate w e) (tested_legs d)).

(** One round of striking at one step, whose operands have had theirs. *)
Definition strike_at (vertices : list vertex_data) (test_legs : bool) (w : view) (operands : list region) : region :=
  match step_of w, operands with
  | JoinStep e _ _, [m; s] => JoinStep e m s
  | CutStep e _ _, [m; s] => CutStep e m s
  | PlaceStep e allowed _, [m] =>
      let staying := filter (fun d => has allowed (vertex d) &&& stays_allowed test_legs w e d) vertices in
      PlaceStep e (mask_of (map vertex staying)) m
  | SplitStep p _, [m] => SplitStep p m
  | MergeStep p _, [m] => MergeStep p m
  | t, _ => t
  end.

(** A number that falls whenever a vertex is struck from a step. *)
Fixpoint allowance (t : region) : N :=
  match t with
  | StartStep | CornerStep _ => 0
  | JoinStep _ m s | CutStep _ m s => allowance m + allowance s
  | PlaceStep _ allowed m => allowed + allowance m
  | SplitStep _ m | MergeStep _ m => allowance m
  end.

(** Strikes vertices until nothing changes, or for so many rounds. *)
Fixpoint strike (vertices : list vertex_data) (rounds : nat) (test_legs : bool) (t : region) : region :=
  match rounds with
  | O => t
  | S fewer =>
      let struck := traverse_face (strike_at vertices test_legs) t in
      if N.eqb (allowance struck) (allowance t) then struck else strike vertices fewer false struck
  end.
