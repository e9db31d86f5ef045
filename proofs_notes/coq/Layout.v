(** All that the tables need to know of an extension: two orders, and no coordinates.

    From bottom to top, each vertex has a slab and a height. From left to right, each object takes up an
    interval of integers. The interval of a vertex holds those of its edges, and objects that are side by side
    have disjoint intervals. LayoutSound.v shows that every extension has a layout. *)
From Coq Require Import ZArith Reals List.
From Upe Require Import Survey.
Local Open Scope Z_scope.

Section Layout.
  Variable S : survey.

  (** The vertex is the tail or the head of the edge. *)
  Definition is_end (v e : N) : Prop := v = tail_of S e \/ v = head_of S e.

  (** The interval of [o] runs from [before o] up to, but not including, [after o]. *)
  Record layout := {
    slab : N -> Z;
    height : N -> R;
    before : object -> Z;
    after : object -> Z;
    apart o p := after o <= before p \/ after p <= before o;

    (** Facts about the survey alone. *)
    vertices_distinct : NoDup (vertex_list S);
    edges_distinct : NoDup (edge_list S);
    drawn_is_listed : forall v, is_drawn S v = true -> In v (vertex_list S);
    wall_is_listed : forall e, is_wall S e = true -> In e (edge_list S);
    end_is_listed : forall v e, In e (edge_list S) -> is_end v e -> In v (vertex_list S);

    (** From bottom to top. A missing vertex at the height of a level counts as just over it. *)
    slab_of_drawn : forall v p s, station S v = Some (p, s) -> slab v = s;
    slab_parity : forall v, Z.odd (slab v) = is_drawn S v;
    slab_range : forall v, 0 <= slab v < slab_count S;
    slab_order : forall u v, (height u < height v)%R -> slab u < slab v \/ slab u = slab v /\ is_drawn S u = false;
    level_same_slab : forall u v, height u = height v -> is_drawn S u = is_drawn S v -> slab u = slab v;
    edge_rises : forall e, In e (edge_list S) -> (height (tail_of S e) < height (head_of S e))%R;

    (** From left to right. *)
    interval_not_empty : forall o, before o < after o;
    edge_is_thin : forall e, after (Edge e) = before (Edge e) + 1;
    edge_within_end : forall v e, In e (edge_list S) -> is_end v e ->
      before (Vertex v) <= before (Edge e) < after (Vertex v);
    left_of_holds : forall o p, is_left_of S o p = true -> after o <= before p;
    vertices_level_apart : forall u v, In u (vertex_list S) -> In v (vertex_list S) -> u <> v ->
      height u = height v -> apart (Vertex u) (Vertex v);
    edge_passes_vertex : forall e v, In e (edge_list S) -> In v (vertex_list S) -> ~ is_end v e ->
      (height (tail_of S e) <= height v <= height (head_of S e))%R -> apart (Edge e) (Vertex v);
    edge_passes_edge : forall e f, In e (edge_list S) -> In f (edge_list S) -> e <> f ->
      (height (tail_of S e) <= height (tail_of S f) < height (head_of S e))%R -> apart (Edge e) (Edge f)
  }.
End Layout.

Arguments slab {S}.
Arguments height {S}.
Arguments before {S}.
Arguments after {S}.
Arguments apart {S} _ _ _ /.
