(** In a disc, the corners that two missing vertices are joined to do not alternate along the walk. This is what the
    rule [enclosed] rests on (Lemma 11 of proofs_notes/soundness.md).

    Look only at the legs of the two vertices, and write each curve as the number of its vertex. A region that holds
    neither vertex shows the same list on its gate as on its walk. A region that holds one of them shows the same list
    but for one block of that vertex. Seen from the second vertex, the whole face consists of two such regions. *)
From Coq Require Import NArith ZArith List Bool Permutation Lia.
Require Import Derivations Sweeps LegSets Regions Patterns Sketches RegionsSound SketchesSound Pockets Sliding.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** Lists with one block *)

(** All members are [v]. *)
Definition only (v : N) (l : list N) : Prop := Forall (eq v) l.

(** The lists differ only in the length of their one block of [v]. *)
Definition same_but_block (v : N) (gate rim : list N) : Prop :=
  exists l p q r, gate = l ++ p ++ r /\ rim = l ++ q ++ r /\ only v p /\ only v q /\ ~ In v l /\ ~ In v r.

Lemma only_app v a b : only v (a ++ b) <-> only v a /\ only v b.
Proof. apply Forall_app. Qed.

Lemma only_rev v a : only v (rev a) <-> only v a.
Proof. split; intros All%Forall_rev; now rewrite ?rev_involutive in All. Qed.

Lemma only_absent v l : only v l -> ~ In v l -> l = [].
Proof. intros [| ? ? <-] Absent; [easy | destruct Absent; now left]. Qed.

Lemma only_member v l u : only v l -> In u l -> v = u.
Proof. intro All. now apply Forall_forall. Qed.

Lemma block_rev v gate rim : same_but_block v gate rim -> same_but_block v (rev gate) (rev rim).
Proof.
  intros (l & p & q & r & -> & -> & ?). exists (rev r), (rev p), (rev q), (rev l). rewrite !only_rev, <- !in_rev.
  repeat split; try same_list; easy.
Qed.

Lemma block_glue v e gate rim z :
  same_but_block v gate rim -> ~ In v z -> same_but_block v (glue e gate z) (glue e rim z).
Proof.
  intros (l & p & q & r & -> & -> & ?) ?. destruct e; [exists (z ++ l), p, q, r | exists l, p, q, (r ++ z)];
    cbn; rewrite in_app_iff; repeat split; try same_list; tauto.
Qed.

Lemma block_only v gate rim : same_but_block v gate rim -> only v gate <-> only v rim.
Proof. intros (l & p & q & r & -> & -> & ?). rewrite !only_app. tauto. Qed.

(** Curves of [v] at the left end of the gate belong to its block, so more of them can be added there on the walk. *)
Lemma block_at_left v z gate rim :
  only v z -> same_but_block v (z ++ gate) rim -> forall y, only v y -> same_but_block v gate (y ++ rim) \/ z = [].
Proof.
  intros Z (l & p & q & r & Gate & -> & P & Q & L & R) y Y. destruct z as [| u z]; [now right | left].
  assert (l = []) as ->. { destruct l; [easy |]. injection Gate as <- _. destruct L. left. symmetry.
  apply (only_member Z). now left. }
  apply (app_eq_app (u :: z) gate p r) in Gate as (m & [[Gate ->] | [-> ->]]).
  - rewrite Gate, only_app in Z. rewrite in_app_iff in R. rewrite (only_absent (v := v) (l := m)) by tauto.
    exists [], [], (y ++ q), gate. rewrite only_app. repeat split; try same_list; try tauto. constructor.
  - exists [], m, (y ++ q), r. rewrite only_app in *. repeat split; try same_list; tauto.
Qed.

(** Curves of [v] leave the gate at one end, and go to corners. *)
Lemma block_cut v e z gate rim :
  only v z -> same_but_block v (glue e gate (rev z)) rim -> same_but_block v gate (glue e rim z).
Proof.
  intros Z Block. pose proof (proj2 (only_rev v z) Z) as Reversed.
  destruct z as [| u z]; [destruct e; cbn in *; now rewrite ?app_nil_r in * |].
  destruct e; cbn [glue] in *.
  - destruct (block_at_left Reversed Block Z) as [| Empty]; [easy |]. cbn in Empty. now destruct (rev z).
  - apply block_rev in Block. rewrite rev_app_distr, rev_involutive in Block.
    destruct (block_at_left Z Block Reversed) as [Result%block_rev |]; [| easy].
    now rewrite rev_app_distr, !rev_involutive in Result.
Qed.

Lemma one_block u v a m b : u <> v -> only u a -> only v m -> only u b -> ~ alternates (a ++ m ++ b).
Proof.
  intros Differ A M B (x & y & Distinct & Pattern)%(alternates_block (v := v)).
  - assert (All : only u (a ++ b)) by now apply only_app. note_members.
    now rewrite <- (only_member (u := x) All), <- (only_member (u := y) All) in Distinct.
  - intros x ?. symmetry. eapply only_member; eauto.
  - now intros ?%(only_member A).
  - now intros ?%(only_member B).
Qed.

(** The face as seen from [B]: the walk of the region that holds [A], and then that of the other region, which is its
    gate. *)
Lemma blocks_do_not_alternate A B a arriving leaving b rim :
  A <> B -> only A a -> only A b -> only B arriving -> only B leaving ->
  same_but_block A (a ++ arriving ++ b) rim -> ~ alternates (rim ++ rev (a ++ leaving ++ b)).
Proof.
  intros Differ OnlyA OnlyB Arriving Leaving (l & p & q & r & Gate & -> & P & Q & L & R).
  assert (Others : forall z, incl z (l ++ p ++ r) -> ~ In A z -> only B z).
  { rewrite <- Gate. intros z Part Absent. apply Forall_forall. intros u Member. specialize (Part u Member).
    rewrite !in_app_iff in Part.
    now destruct Part as [<-%(only_member (v := A)) | [<-%(only_member (v := B)) | <-%(only_member (v := A))]]. }
  assert (only B l /\ only B r) as [] by (split; apply Others; try easy; intros u ?; auto using in_or_app).
  assert (First : forall a l x y : list N, a ++ x = l ++ y -> only A a -> ~ In A l -> a = [] \/ l = []).
  { clear. intros [| u a] [| v l] x y Same All Absent; auto. injection Same as <- _. inversion All. destruct Absent.
    now left. }
  assert (Last : b = [] \/ r = []).
  { apply (f_equal (@rev _)) in Gate. rewrite !rev_app_distr, <- !app_assoc in Gate.
    apply First in Gate as [Empty%(f_equal (@rev _)) | Empty%(f_equal (@rev _))]; rewrite ?only_rev, <- ?in_rev;
      try easy;
      rewrite rev_involutive in Empty; auto. }
  apply First in Gate; try easy. intro Alternates. destruct Gate as [-> | ->], Last as [-> | ->];
    [apply (@one_block B A l q (r ++ rev leaving)) | apply (@one_block B A l (q ++ rev b) (rev leaving))
    | apply (@one_block A B q (r ++ rev leaving) (rev a)) | apply (@one_block A B (q ++ rev b) (rev leaving) (rev a))];
    rewrite ?only_app, ?only_rev; auto; up_to_brackets Alternates.
Qed.

(** ** The legs of some chosen vertices *)

Section Chosen.
  Variables (g : graph) (uses : N -> list leg) (chosen : N -> bool).
  Let sketch := sketch g false uses.

  (** The chosen vertices whose legs are among these curves, in order. *)
  Definition owners (curves : list arc) : list N :=
    flat_map (fun k => match k with Leg l => if chosen (owner l) then [owner l] else [] | _ => [] end) curves.

  (** The same for the curves that end at these corners. *)
  Definition rim (spots : list spot) : list N :=
    flat_map (fun x => owners (map Leg (filter (listed (usable x)) (uses (position x))))) spots.

  Lemma in_owners v curves : In v (owners curves) <-> exists l, In (Leg l) curves /\ owner l = v /\ chosen v = true.
  Proof.
    unfold owners. rewrite in_flat_map. split.
    - intros ([l | |] & ? & Member); try easy. destruct (chosen (owner l)) eqn:?; [| easy].
      destruct Member as [<- | []]. eauto.
    - intros (l & ? & <- & Chosen). exists (Leg l). rewrite Chosen. cbn. auto.
  Qed.

  Lemma owners_app a b : owners (a ++ b) = owners a ++ owners b.
  Proof. apply flat_map_app. Qed.

  Lemma owners_rev a : owners (rev a) = rev (owners a).
  Proof.
    induction a as [| k a IH]; [easy |]. cbn [rev]. rewrite owners_app, IH.
    destruct k; cbn; try destruct (chosen _); same_list.
  Qed.

  Lemma owners_glue e a b : owners (glue e a b) = glue e (owners a) (owners b).
  Proof. destruct e; apply owners_app. Qed.

  Lemma rim_glue e a b : rim (glue e a b) = glue e (rim a) (rim b).
  Proof. destruct e; apply flat_map_app. Qed.

  Lemma rim_split p m : walk m = [] -> rim (walk (SplitStep p m)) = [].
  Proof. cbn. intros ->. cbn. now induction (uses p). Qed.

  Lemma owners_none curves : (forall v, ~ In v (owners curves)) -> owners curves = [].
  Proof. destruct (owners curves) as [| v]; [easy |]. intro None. destruct (None v). now left. Qed.

  Lemma owners_fan f v curves : fan g f v curves -> only v (owners curves) /\ (chosen v <> true -> owners curves = []).
  Proof.
    intro Fan. assert (All : forall u, In u (owners curves) -> v = u /\ chosen u = true).
    { now intros u (l & [_ <-]%(fan_origin Fan)%origin_leg & ?)%in_owners. }
    split; [apply Forall_forall, All | intro; apply owners_none; now intros u [<- ?]%All].
  Qed.

  (** Curves that two regions exchange belong to vertices in one of them. *)
  Lemma exchanged f t s P Q gate more curves v :
    sketch f t P gate -> sketch (turn f) s Q more -> incl curves gate -> incl curves more -> In v (owners curves) ->
    chosen v = true /\ (In v P \/ In v Q).
  Proof.
    intros T S Gate More (l & Member & <- & ?)%in_owners. split; [easy |].
    destruct (back_or_front f (leg_facing l)) as [[_ ?]%origin_back | ?%origin_front]; eauto using origin_placed.
  Qed.

  Lemma exchanged_at_cut f e m s P Q gate more v :
    sketch f m P (glue e gate (rev more)) -> sketch (turn f) s Q more -> In v (owners more) -> chosen v = true /\
    (In v P \/ In v Q).
  Proof. intros M S. apply (exchanged M S); [| easy]. intros k ?%in_rev. apply in_glue. auto. Qed.

  (** The curves of a vertex that is placed elsewhere would be strays. *)
  Lemma placed_elsewhere f t P R curves gate all v :
    sketch f t P gate -> no_strays f R all -> incl curves gate -> incl curves all -> In v R -> ~ In v P ->
    ~ In v (owners curves).
  Proof.
    intros T None Gate All Placed Absent (l & Member & <- & _)%in_owners.
    destruct (back_or_front f (leg_facing l)) as [| ?%origin_front]; [apply (None l) | apply Absent];
      eauto using origin_placed.
  Qed.

  (** A region that holds no chosen vertex shows the same list on its gate as on its walk. *)
  Lemma none_placed f t P gate :
    sketch f t P gate -> disc t -> (forall v, chosen v = true -> ~ In v P) -> owners gate = rim (walk t).
  Proof.
    induction 1 as [| f x _ Legs | f e m s P Q R gate more _ IHm _ IHs Same | f e m s P Q R gate more M IHm S IHs Same |
      | ? p m ? ? ? _ IH
                    | | f t P R v a arriving leaving b _ IH Arriving Leaving _ Same];
      intros Disc Absent; auto; try easy; try setoid_rewrite Same in Absent; try setoid_rewrite in_app_iff in Absent.
    - (* Corner. *)
      cbn. rewrite app_nil_r. do 2 f_equal. clear Absent. induction (uses (position x)) as [| l legs IH]; [easy |]. cbn.
      rewrite (proj2 (listed_spec _ _)), <- IH; auto using in_cons. apply Legs. now left.
    - (* Join. *)
      cbn [walk]. rewrite owners_glue, rim_glue, IHm, IHs; try apply Disc; try easy; intros v ?%Absent; tauto.
    - (* Cut. *)
      cbn [walk]. rewrite rim_glue, <- IHm, <- IHs, owners_glue, owners_rev, (owners_none (curves := more));
        try apply Disc.
      + destruct e; cbn; same_list.
      + intros v [?%Absent ?]%(exchanged_at_cut M S). tauto.
      + intros v ?%Absent. tauto.
      + intros v ?%Absent. tauto.
    - (* Split. *)
      destruct Disc as [Disc Walk]. specialize (IH Disc Absent). rewrite rim_split by easy. rewrite Walk in IH.
      rewrite owners_app in *. apply app_eq_nil in IH as [Left ->]. exact Left.
    - (* Vertex. *) rewrite <- IH, !owners_app; [| easy | intros u ?%Absent; cbn in *; tauto].
      rewrite (proj2 (owners_fan Arriving)), (proj2 (owners_fan Leaving)); try easy; intros Chosen%Absent;
        cbn in Chosen; tauto.
  Qed.

  (** A region that holds only [A] among the chosen vertices shows the same list, but for one block of [A]. *)
  Lemma one_placed A f t R gate :
    sketch f t R gate -> disc t -> NoDup R -> no_strays f R gate -> In A R ->
    (forall v, chosen v = true -> In v R -> v = A) ->
    same_but_block A (owners gate) (rim (walk t)).
  Proof.
    induction 1 as [| | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more M IHm S IHs Same |
      | ? p m ? ? ? _ IH
                    | | f t P R v a arriving leaving b M IH Arriving Leaving _ Same];
      intros Disc Distinct None Placed Single; auto; try easy; try setoid_rewrite Same in Single;
        try setoid_rewrite in_app_iff in Single.
    1, 2: destruct (distinct_parts Same Distinct) as (? & ? & Apart), Disc; cbn [walk]; rewrite rim_glue;
      assert (In A P /\ ~ In A Q \/ In A Q /\ ~ In A P) as [[Here There] | [Here There]]
        by (rewrite Same, in_app_iff in Placed; specialize (Apart A); tauto).
    1, 3: rewrite <- (none_placed S) by (easy || (intros v ? ?; apply There; rewrite <- (Single v); auto)).
    3, 4: rewrite <- (none_placed M) by (easy || (intros v ? ?; apply There; rewrite <- (Single v); auto)).
    - (* Join with A in main. *)
      rewrite owners_glue. apply block_glue; [apply IHm; auto; apply (no_strays_join None Same) |].
      eapply (placed_elsewhere S None); try easy. intros k ?. apply in_glue. auto.
    - (* Cut with A in main. *)
      apply block_cut; [| rewrite <- owners_rev, <- owners_glue; apply IHm; auto; eapply no_strays_cut; eauto].
      apply Forall_forall. intros v []%(exchanged_at_cut M S). symmetry. auto.
    - (* Join with A in the side. *)
      rewrite owners_glue, <- !(glue_other e _ (owners gate)).
      apply block_glue; [apply IHs; auto; apply (no_strays_join None Same) |].
      eapply (placed_elsewhere M None); try easy. intros k ?. apply in_glue. auto.
    - (* Cut with A in the side. *) assert (Exchanged : only A (owners more)).
      { apply Forall_forall. intros v []%(exchanged_at_cut M S). symmetry. auto. }
      assert (Beyond : only A (rim (walk s))) by (apply (block_only (v := A) (gate := owners more)), Exchanged;
        apply IHs; auto; eapply no_strays_cut; eauto).
      assert (Absent : ~ In A (owners gate)).
      { eapply (placed_elsewhere M None); try easy. intros k ?. apply in_glue. auto. }
      rewrite owners_glue, owners_rev.
      destruct e; [exists [], [], (rim (walk s) ++ rev (owners more)), (owners gate) | exists (owners gate), [],
        (rev (owners more) ++ rim (walk s)), []];
        rewrite only_app, only_rev; cbn [glue]; repeat split; try same_list; auto; constructor.
    - (* Split. *) destruct Disc as [Disc Walk]. rewrite rim_split by easy. rewrite Walk in IH.
      assert (All : only A (owners (l ++ r))).
      { eapply block_only; [apply IH; auto | constructor]. intros j Member. apply None. rewrite in_app_iff in *. cbn.
        tauto. }
      exists [], (owners (r ++ Divider :: l)), [], []. rewrite owners_app, only_app in *.
      repeat split; try same_list; easy || constructor.
    - (* Vertex. *) destruct (distinct_next Same Distinct) as [New Earlier].
      destruct (owners_fan Arriving) as [? NoneArrive], (owners_fan Leaving) as [? NoneLeave].
      destruct (N.eq_dec v A) as [-> | Other].
      + rewrite <- (none_placed M), !owners_app; [| easy | intros v ? ?; apply New; rewrite <- (Single v); cbn; auto].
        exists (owners a), (owners leaving), (owners arriving), (owners b). repeat split; try easy;
          eapply (placed_elsewhere M None); try easy; intros k ?; auto using in_or_app.
      + replace (owners (a ++ leaving ++ b)) with (owners (a ++ arriving ++ b)).
        * rewrite Same in Placed. destruct Placed; [easy |]. apply IH; eauto using no_strays_vertex, in_cons.
        * rewrite !owners_app, NoneArrive, NoneLeave; auto using in_eq.
  Qed.
End Chosen.

Section TwoVertices.
  Variables (g : graph) (uses : N -> list leg) (A B : N) (vertices : list N).
  Hypotheses (Differ : A <> B) (Distinct : NoDup vertices) (HasA : In A vertices).
  Let sketch := sketch g false uses.
  Let chosen v := (v =? A)%N || (v =? B)%N.
  Let rim t := rim uses chosen (walk t).

  Lemma is_chosen v : chosen v = true <-> v = A \/ v = B.
  Proof. unfold chosen. now rewrite orb_true_iff, !N.eqb_eq. Qed.

  (** The face as seen from [B], with [A] in the region before it. *)
  Lemma apart_at_vertex f t c P Q a arriving leaving b :
    sketch f t P (a ++ arriving ++ b) -> sketch (turn f) c Q (rev (a ++ leaving ++ b)) ->
    fan g (turn f) B arriving -> fan g f B leaving -> NoDup (P ++ B :: Q) -> In A P -> disc t -> disc c ->
    ~ alternates (rim t ++ rim c).
  Proof.
    intros T C Arriving Leaving All Placed DiscT DiscC.
    assert (Before : sketch (turn f) c (B :: Q) (rev (a ++ arriving ++ b))).
    { normalize_lists. apply (sketch_vertex (P := Q) (v := B) (arriving := rev leaving)); rewrite ?turn_turn;
        auto using fan_rev; try easy.
      up_to_brackets C. }
    pose proof (no_strays_of_outside T Before All) as None.
    apply distinct_app in All as (? & [? _]%NoDup_cons_iff & Apart).
    assert (~ In B P /\ ~ In A Q) as [] by (split; intro; [apply (Apart B) | apply (Apart A)]; cbn; auto).
    assert (Beside : forall z, incl z (a ++ b) -> only A (owners chosen z)).
    { intros z Part. apply Forall_forall. intros v [[-> | ->]%is_chosen ?]%(exchanged T C); try tauto;
        intros k Member%Part; rewrite <- ?in_rev, !in_app_iff in *; tauto. }
    unfold rim. rewrite <- (none_placed C DiscC), owners_rev, !owners_app by now intros v [-> | ->]%is_chosen.
    apply (@blocks_do_not_alternate A B _ (owners chosen arriving)); auto using incl_appl, incl_appr, incl_refl;
      try (eapply owners_fan; eassumption).
    rewrite <- !owners_app. eapply one_placed; eauto. now intros v [-> | ->]%is_chosen.
  Qed.

  (** With [B] in the floor, which has no corners. *)
  Lemma apart_at_floor f t c P Q gate :
    sketch f t P gate -> sketch (turn f) c Q (rev gate) -> Permutation (P ++ Q) vertices -> In B P -> disc t ->
    disc c ->
    rim t = [] -> ~ alternates (rim c).
  Proof.
    intros T C Same Placed DiscT DiscC Empty. pose proof Distinct as All. pose proof HasA as Somewhere.
    rewrite <- Same in All, Somewhere.
    pose proof (no_strays_of_outside T C All) as None.
    destruct (distinct_app All) as (DistinctP & ? & Apart). apply in_app_or in Somewhere as [Here | There].
    - unfold rim. rewrite <- (none_placed C DiscC), owners_rev by (intros v [-> | ->]%is_chosen; auto).
      intros Alternates%alternates_rev. apply (origins_do_not_alternate T DistinctP), (alternates_more Alternates).
      clear - None Here Placed. induction gate as [| k gate IH]; [constructor |].
      apply (occurs_app (s' := owners chosen gate) (l' := origins f gate));
        [| apply IH; intros l ?; apply None; now right].
      destruct k as [l | |]; try apply occurs_nil. destruct (chosen (owner l)) eqn:Chosen; [| apply occurs_nil].
      destruct (back_or_front f (leg_facing l)) as [Back | ->%origin_front]; [| apply occurs_refl].
      apply is_chosen in Chosen. destruct (None l); [now left | easy | now destruct Chosen as [-> | ->]].
    - assert (Floor : only B (owners chosen gate)).
      { eapply block_only; [eapply one_placed; eauto | fold (rim t); rewrite Empty; constructor].
        intros v [-> | ->]%is_chosen ?; [now destruct (Apart A) | easy]. }
      destruct (one_placed (g := g) (uses := uses) (chosen := chosen) (A := A) C)
        as (l & p & q & r & Gate & Rim & _ & ? & _); auto.
      + eapply (no_strays_of_outside (c := t) (Q := P));
          [exact C | now rewrite turn_turn, rev_involutive | now rewrite Permutation_app_comm].
      + intros v [-> | ->]%is_chosen ?; [easy | now destruct (Apart B)].
      + rewrite <- only_rev, <- owners_rev, Gate, !only_app in Floor. unfold rim. rewrite Rim.
        apply (one_block (u := B) (v := A)); easy || auto.
  Qed.

  (** Each operand sees the same cyclic walk. *)
  Lemma rotations e m s c : alternates (rim (JoinStep e m s) ++ rim c) ->
    alternates (rim m ++ rim (CutStep (other e) c s)) /\ alternates (rim s ++ rim (CutStep e c m)) /\
    alternates (rim s ++ rim (CutStep (other e) m c)).
  Proof.
    unfold rim. cbn [walk]. rewrite !rim_glue. destruct e; cbn [glue other]; rewrite <- app_assoc; intro Whole;
      pose proof (alternates_rotate Whole) as Rotated; now rewrite <- app_assoc in Rotated.
  Qed.

  (** The induction moves toward [B], and the outside grows by what it leaves behind. *)
  Lemma rims_do_not_alternate f t P gate : sketch f t P gate -> In B P -> disc t ->
    forall c Q, sketch (turn f) c Q (rev gate) -> Permutation (P ++ Q) vertices -> disc c ->
    ~ alternates (rim t ++ rim c).
  Proof.
    induction 1 as [| | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more M IHm S IHs Same |
      | ? p m ? ? ? M _
                    | | f t P R v a arriving leaving b M IH Arriving Leaving _ Same];
      intros Placed Disc c O C All DiscC; try easy; try rewrite Same, ?in_app_iff in Placed;
        [| | eapply IHsketch; eauto | |].
    1, 2: intros Rotated%(@rotations e m s c); destruct Disc, Placed as [Placed | Placed].
    - (* Join with B in main. *)
      rewrite rev_glue in C. apply (IHm Placed) with (c := CutStep (other e) c s) (Q := O ++ Q); try easy;
        [eapply sketch_cut; eauto; now rewrite turn_turn | permutation].
    - (* Join with B in the side. *)
      rewrite rev_glue, glue_other in C. apply (IHs Placed) with (c := CutStep e c m) (Q := O ++ P); try easy;
        [eapply sketch_cut; eauto; now rewrite turn_turn | permutation].
    - (* Cut with B in main. *) apply (IHm Placed) with (c := JoinStep (other e) c s) (Q := O ++ Q); try easy;
        [rewrite rev_glue, rev_involutive; eapply sketch_join; eauto | permutation].
    - (* Cut with B in the side. *) apply (IHs Placed) with (c := CutStep (other e) m c) (Q := P ++ O); try easy;
        [rewrite turn_turn; eapply sketch_cut; eauto; now rewrite rev_involutive, glue_other | permutation].
    - (* Split. *) assert (Empty : rim (SplitStep p m) = []) by apply rim_split, Disc. rewrite Empty.
      eapply (apart_at_floor (f := f) (t := SplitStep p m)); eauto. now apply sketch_split.
    - (* Vertex. *)
      assert (Around : Permutation (P ++ v :: O) vertices) by permutation. destruct (N.eq_dec v B) as [-> | Other].
      + pose proof HasA as Somewhere. rewrite <- Around in Somewhere.
        apply in_app_or in Somewhere as [| [|]]; [| congruence |].
        * eapply apart_at_vertex; eauto. now rewrite Around.
        * intros Alternates%alternates_rotate. revert Alternates.
          apply (@apart_at_vertex (turn f) c t O P (rev b) (rev leaving) (rev arriving) (rev a)); rewrite ?turn_turn;
            auto using fan_rev;
            [up_to_brackets C | up_to_brackets M |]. apply (Permutation_NoDup (l := vertices)); [permutation | easy].
      + destruct Placed; [easy |]. apply IH with (Q := v :: O); try easy. normalize_lists.
        apply (sketch_vertex (P := O) (v := v) (arriving := rev leaving)); rewrite ?turn_turn; auto using fan_rev;
          try easy. up_to_brackets C.
  Qed.
End TwoVertices.

Lemma ascending_occurs rank spots :
  ascending rank spots -> forall s, ascending rank s -> incl s spots -> occurs s spots.
Proof.
  induction spots as [| x spots IH]; intros Sorted [| y s] Pattern Part; try apply occurs_nil;
    [destruct (Part y); now left |].
  destruct Sorted as [Least Sorted], (Part y (in_eq _ _)) as [<- | Later].
  - apply occurs_take, IH; [easy | apply Pattern |]. intros z Z. destruct (Part z (in_cons _ _ _ Z)) as [<- |];
      [| easy].
    apply Pattern in Z. lia.
  - apply occurs_skip, IH; try easy. intros z Z. destruct (Part z Z) as [<- |]; [| easy].
    apply Least in Later. destruct Z as [<- | Z%Pattern]; lia.
Qed.

(** No four corners, in the order of the walk, have curves to A, B, A and B. *)
Theorem corners_do_not_alternate g uses f t c P Q gate rank :
  sketch g false uses f t P gate -> sketch g false uses (turn f) c Q (rev gate) -> NoDup (P ++ Q) -> disc t -> disc c ->
  ascending rank (walk t ++ walk c) ->
  forall x1 x2 x3 x4 l1 l2 l3 l4, incl [x1; x2; x3; x4] (walk t ++ walk c) ->
  takes uses x1 l1 -> takes uses x2 l2 -> takes uses x3 l3 -> takes uses x4 l4 ->
  owner l3 = owner l1 -> owner l4 = owner l2 -> owner l1 <> owner l2 ->
  ~ (rank x1 < rank x2 < rank x3 /\ rank x3 < rank x4)%Z.
Proof.
  intros T C Distinct DiscT DiscC Sorted x1 x2 x3 x4 l1 l2 l3 l4 Spots T1 T2 T3 T4 Same3 Same4 Differ Order.
  assert (Whole : sketch g false uses f (CutStep Right t c) (P ++ Q) []).
  { apply (sketch_cut (P := P) (Q := Q) (more := rev gate)); cbn; now rewrite ?rev_involutive. }
  assert (Placed : forall x l, In x [x1; x2; x3; x4] -> takes uses x l -> In (owner l) (P ++ Q)).
  { intros x l ?%Spots ?. destruct (in_dec N.eq_dec (owner l) (P ++ Q)) as [| Absent]; [easy |].
    now apply (leg_crosses Whole) in Absent; [| exists x]. }
  eapply (@rims_do_not_alternate g uses (owner l1) (owner l2) (P ++ Q) Differ Distinct)
    with (c := StartStep) (Q := []) (1 := Placed x1 l1 _ T1);
    [exact Whole | apply (Placed x2); cbn; auto | now split | constructor | now rewrite app_nil_r | easy |].
  Unshelve. 2: now left.
  apply (ascending_occurs Sorted) in Spots; [| cbn; intuition (subst; lia)].
  exists (owner l1), (owner l2). split; [easy |]. apply occurs_left.
  eapply occurs_trans; [| apply occurs_flat_map, Spots]. cbn [flat_map].
  apply (occurs_app (s := [_])), (occurs_app (s := [_])), (occurs_app (s := [_])), (occurs_app (s := [_])), occurs_nil;
    apply occurs_one, in_owners;
    [exists l1 | exists l2 | exists l3 | exists l4]; rewrite N.eqb_refl, ?orb_true_r; (split; [| easy]);
    apply in_map, filter_In; rewrite listed_spec; now apply and_comm.
Qed.
