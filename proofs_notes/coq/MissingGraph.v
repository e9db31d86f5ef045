(** All the missing edges as one graph of legs and links, of which the graph of every failure is a minor.

    An edge that leaves a drawn vertex is subdivided just over that vertex. Then every arc has a missing end, and
    a path between two drawn vertices has an inner vertex that can serve as its fresh one. *)
From Coq Require Import NArith List.
From Upe Require Import Survey Derivations.
Import ListNotations.

(** The vertices of this graph are called *sites*: the missing vertices, and the points that subdivide. *)
Definition vertex_site (v : N) : N := N.double v.
Definition edge_site (e : N) : N := N.succ_double e.

Section MissingGraph.
  Variable S : survey.

  (** The part of an edge from its drawn tail to the point that subdivides it. *)
  Definition stub (e : N) : arc :=
    Leg {| leg_number := e; owner := edge_site e; anchor := tail_of S e; leg_facing := Up |}.

  (** The lowest site on an edge. *)
  Definition first_site (e : N) : N := if is_drawn S (tail_of S e) then edge_site e else vertex_site (tail_of S e).

  (** The part of an edge from its lowest site to its head. *)
  Definition body (e : N) : arc :=
    if is_drawn S (head_of S e)
    then Leg {| leg_number := e; owner := first_site e; anchor := head_of S e; leg_facing := Down |}
    else Link e (first_site e) (vertex_site (head_of S e)).

  (** The one or two arcs that an edge consists of, from bottom to top. *)
  Definition arcs_of (e : N) : list arc := if is_drawn S (tail_of S e) then [stub e; body e] else [body e].

  (** The sites are not consecutive numbers, and nothing asks for their count. *)
  Definition missing_graph : graph := {| vertex_count := 0; graph_edges := flat_map arcs_of (missing_edges S) |}.

  (** A filling gives each face a share of the sites, and a derivation that places just those. Every missing edge
      starts in some face. PlansSound.v gets a filling from an extension, and CasesSound.v refutes it. *)
  Record filling (faces : list schedule) (share : N -> list N) : Prop := {
    share_is_derived : forall face t, nth_error faces (N.to_nat face) = Some t ->
      derives missing_graph Up t (share face) [] /\ NoDup (share face);
    edge_has_face : forall e, In e (missing_edges S) ->
      exists face t, nth_error faces (N.to_nat face) = Some t /\ In (first_site e) (share face)
  }.
End MissingGraph.
