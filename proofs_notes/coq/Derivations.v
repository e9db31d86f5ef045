(** A drawing inside one face, said with lists alone. This is where the two halves of the proof for tables meet:
    an extension gives a derivation, and accepted tables show that there is none.

    A schedule is the tree of steps of section 4 of certificates/tables.md. A derivation follows it, and knows at
    each step which missing vertices lie in the step's region and which curves cross its gate. A region that faces
    down is read turned by 180 degrees. At two gates the list is the right chain's curves, [Divider], and then the
    left chain's curves. *)
From Coq Require Import NArith List Permutation.
Import ListNotations.

(** The way that a region faces toward the rest of its face. *)
Inductive facing := Up | Down.
Definition turn (f : facing) : facing := match f with Up => Down | Down => Up end.

(** An end of a gate or of a word. *)
Inductive side := Left | Right.
Definition other (e : side) : side := match e with Left => Right | Right => Left end.

(** [more] added at the end [e] of [main]. *)
Definition glue {A} (e : side) (main more : list A) : list A :=
  match e with Left => more ++ main | Right => main ++ more end.

(** An edge between the drawn vertex [anchor] and the missing vertex [owner]. It faces [Up] if it leaves the anchor,
    as do the corners that it can use. *)
Record leg := { leg_number : N; owner : N; anchor : N; leg_facing : facing }.

(** What can cross a gate. A link joins two missing vertices. *)
Inductive arc := Leg (l : leg) | Link (number tail head : N) | Divider.

(** The graph of a failure. Its vertices are the numbers below [vertex_count]. Its edges are legs and links, listed in
    the order of their numbers. *)
Record graph := { vertex_count : N; graph_edges : list arc }.

(** The missing vertex that an arc comes from, when it is followed in the direction [f]. *)
Definition origin (f : facing) (k : arc) : option N :=
  match k, f with
  | Leg l, _ => match leg_facing l, f with Up, Down | Down, Up => Some (owner l) | _, _ => None end
  | Link _ tail _, Up => Some tail
  | Link _ _ head, Down => Some head
  | Divider, _ => None
  end.

(** The steps. [Corner] names its drawn vertex. The side of [Place] matters only at two gates. *)
Inductive schedule :=
| Start
| Corner (drawn : N)
| Join (e : side) (main more : schedule)
| Cut (e : side) (main more : schedule)
| Place (e : side) (main : schedule)
| Split (main : schedule)
| Merge (main : schedule).

(** [sweeps fan f placed before after]: a gate moves in the direction [f] past the vertices [placed], in some order.
    Each replaces the arcs that arrive at it, which are neighbours, by those that leave it. [fan f v] says which
    lists can leave [v] in the direction [f]. *)
Inductive sweeps (fan : facing -> N -> list arc -> Prop) (f : facing) : list N -> list arc -> list arc -> Prop :=
| sweeps_nothing gate : sweeps fan f [] gate gate
| sweeps_vertex placed earlier v before a arriving leaving b :
    sweeps fan f earlier before (a ++ arriving ++ b) -> fan (turn f) v arriving -> fan f v leaving ->
    Permutation placed (v :: earlier) -> sweeps fan f placed before (a ++ leaving ++ b).

Section Derivations.
  Variable g : graph.

  (** The edges that leave [v] in the direction [f], each once and in any order. *)
  Definition star (f : facing) (v : N) (arcs : list arc) : Prop :=
    NoDup arcs /\ forall k, In k arcs <-> In k (graph_edges g) /\ origin f k = Some v.

  (** [derives f t placed gate]: the region of [t], facing [f], can hold just the vertices [placed] while the arcs
      [gate] cross its gate. Vertices may lie anywhere, so [Place] itself does nothing. *)
  Inductive derives : facing -> schedule -> list N -> list arc -> Prop :=
  | derives_start f : derives f Start [] []
  | derives_corner f u legs :
      NoDup legs -> (forall l, In l legs -> In (Leg l) (graph_edges g) /\ anchor l = u /\ leg_facing l = f) ->
      derives f (Corner u) [] (map Leg legs)
  | derives_join f e m s P Q gate more :
      derives f m P gate -> derives f s Q more -> derives f (Join e m s) (P ++ Q) (glue e gate more)
  | derives_cut f e m s P Q gate more :
      derives f m P (glue e gate (rev more)) -> derives (turn f) s Q more -> derives f (Cut e m s) (P ++ Q) gate
  | derives_place f e m P gate : derives f m P gate -> derives f (Place e m) P gate
  | derives_split f m P l r : derives f m P (l ++ r) -> derives f (Split m) P (r ++ Divider :: l)
  | derives_merge f m P l r : derives f m P (r ++ Divider :: l) -> derives f (Merge m) P (l ++ r)
  | derives_sweep f t P Q R before after :
      derives f t P before -> sweeps star f Q before after -> Permutation R (P ++ Q) -> derives f t R after.

  (** The whole graph can be drawn in the face whose last step is [t]. *)
  Definition drawable (t : schedule) : Prop :=
    exists placed, derives Up t placed [] /\ NoDup placed /\ forall v, In v placed <-> (v < vertex_count g)%N.
End Derivations.

(** What a certificate says about one step. Nothing is assumed of it. A tie names two legs by their numbers. *)
Inductive tie_rule := Blocked | Enclosed | Bundle.

(** Bit [v] of [written_placed] is set if [v] is placed. The letters are written as numbers: 0 for the divider,
    [3v + 1] for an offer of [v], [3v + 2] for a need of [v], and [3e + 3] for the link [e]. *)
Record written_record := { written_placed : N; written_routed : list N; written_word : list N }.
Record step_table := { ties : list (tie_rule * N * N); kept_records : list written_record }.
