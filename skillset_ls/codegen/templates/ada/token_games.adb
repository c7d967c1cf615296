with Ada.Exceptions;
with Actions;

package body Token_Games is

   --  A net may have only one transition, place or process to compare.
   pragma Warnings (Off, "condition can only be*");

   function Later (One, Other : Time) return Time is
   begin
      if One > Other then
         return One;
      end if;
      return Other;
   end Later;

   function Sooner (One, Other : Time) return Time is
   begin
      if One < Other then
         return One;
      end if;
      return Other;
   end Sooner;

   function Lacks
     (Self : Game; Which : Transition; Kind : Arc_Kind) return Boolean
   is
      Arcs    : Arc_List renames Rules (Which).Arcs.all;
      Forbids : constant Boolean := Kind = Inhibits or Kind = Stops_Clock;
   begin
      for A in Arcs'Range loop
         if Arcs (A).Kind = Kind
           and then Self.Places (Arcs (A).Where)
           and then Forbids = (Self.Tokens (Arcs (A).Where) >= Arcs (A).Weight)
         then
            return True;
         end if;
      end loop;
      return False;
   end Lacks;

   function Is_Enabled (Self : Game; Which : Transition) return Boolean is
   begin
      return Self.Allowed (Which)
        and then not Lacks (Self, Which, Takes)
        and then not Lacks (Self, Which, Tests)
        and then not Lacks (Self, Which, Inhibits);
   end Is_Enabled;

   function Are_Rivals (One, Other : Transition) return Boolean is
      Mine   : Arc_List renames Rules (One).Arcs.all;
      Theirs : Arc_List renames Rules (Other).Arcs.all;
   begin
      for M in Mine'Range loop
         for T in Theirs'Range loop
            if Mine (M).Kind = Takes
              and then Theirs (T).Kind = Takes
              and then Mine (M).Where = Theirs (T).Where
            then
               return True;
            end if;
         end loop;
      end loop;
      return False;
   end Are_Rivals;

   function Earliest (Self : Game; Which : Transition) return Time is
      Its : Timer renames Self.Timers (Which);
   begin
      if Its.Run = 0 or else Its.Stopped_At /= Never then
         return Never;
      elsif Rules (Which).Level = Not_Code then
         return Its.Zero + To_Time_Span (Rules (Which).Least);
      end if;
      return Later
        (Its.Zero + To_Time_Span (Rules (Which).Least), Its.Finished_At);
   end Earliest;

   procedure Update_Timers (Self : in out Game; Now : Time) is
   begin
      for T in Transition loop
         declare
            Its : Timer renames Self.Timers (T);
         begin
            if not Is_Enabled (Self, T) then
               Its.Run := 0;
            else
               if Its.Run = 0 then
                  Self.Runs := Self.Runs + 1;
                  Its.Run := Self.Runs;
                  Its.Zero := Now;
                  Its.Finished_At := Never;
               elsif Its.Stopped_At /= Never then
                  Its.Zero := Its.Zero + (Now - Its.Stopped_At);
               end if;
               Its.Stopped_At := Never;
               if Lacks (Self, T, Runs_Clock)
                 or else Lacks (Self, T, Stops_Clock)
               then
                  Its.Stopped_At := Now;
               end if;
            end if;
         end;
      end loop;
   end Update_Timers;

   function New_Game (Places : Place_Set := (others => True)) return Game is
      Result : Game;
   begin
      Result.Places := Places;
      return Result;
   end New_Game;

   procedure Allow (Self : in out Game; Which : Transition_Set; Now : Time) is
   begin
      Self.Allowed := Which;
      Update_Timers (Self, Now);
   end Allow;

   function Is_Alive (Self : Game) return Boolean is
   begin
      for T in Transition loop
         if Self.Timers (T).Run /= 0 and Self.Timers (T).Stopped_At = Never
         then
            return True;
         end if;
      end loop;
      return False;
   end Is_Alive;

   function Run_Of (Self : Game; Which : Transition) return Count is
   begin
      return Self.Timers (Which).Run;
   end Run_Of;

   function Awaits_Body (Self : Game; Which : Transition) return Boolean is
   begin
      return Rules (Which).Level /= Not_Code
        and Self.Timers (Which).Run /= 0
        and Self.Timers (Which).Finished_At = Never;
   end Awaits_Body;

   procedure Finish
     (Self : in out Game; Which : Transition; Run : Count; Now : Time) is
   begin
      if Self.Timers (Which).Run = Run then
         Self.Timers (Which).Finished_At := Now;
      end if;
   end Finish;

   function Next_Instant (Self : Game; Among : Transition_Set) return Time is
      Next : Time := Never;
   begin
      for T in Transition loop
         declare
            Its : Timer renames Self.Timers (T);
            Due : Time := Earliest (Self, T);
         begin
            --  A loop that takes no time would keep every delay from ending,
            --  so it waits if it may.
            if Due <= Its.Fired_At then
               Due := Later
                 (Due,
                  Sooner (Its.Really_Fired_At,
                          Its.Zero + To_Time_Span (Rules (T).Most)));
            end if;
            if Among (T) then
               Next := Sooner (Next, Due);
            end if;
         end;
      end loop;
      return Next;
   end Next_Instant;

   function Pick
     (Self : Game; Among : Transition_Set; Now : Time) return Transition
   is
      Is_Ready, May_Fire : Transition_Set;
      Rivals : Transition_List (1 .. Rules'Length) :=
        (others => Transition'First);
      Last   : Natural := 0;
      Oldest : Transition;
      Since  : Time;
      Chosen : Transition;
   begin
      for T in Transition loop
         Is_Ready (T) := Among (T) and then Earliest (Self, T) <= Now;
      end loop;
      May_Fire := Is_Ready;
      for P in Priorities'Range loop
         if Is_Ready (Priorities (P).Higher) then
            May_Fire (Priorities (P).Lower) := False;
         end if;
      end loop;

      --  Takes them in the order in which they last fired.
      loop
         Oldest := Transition'First;
         Since := Never;
         for T in Transition loop
            if May_Fire (T) and then Self.Timers (T).Really_Fired_At < Since
            then
               Oldest := T;
               Since := Self.Timers (T).Really_Fired_At;
            end if;
         end loop;
         exit when Since = Never;
         May_Fire (Oldest) := False;
         if Last = 0 or else Are_Rivals (Rivals (1), Oldest) then
            Last := Last + 1;
            Rivals (Last) := Oldest;
         end if;
      end loop;

      if Last = 1 then
         return Rivals (1);
      end if;
      Chosen := Actions.Choose (Rivals (1 .. Last));
      for R in 1 .. Last loop
         if Rivals (R) = Chosen then
            return Chosen;
         end if;
      end loop;
      Ada.Exceptions.Raise_Exception
        (Program_Error'Identity, "Actions.Choose returned none of the rivals");
   end Pick;

   procedure Fire (Self : in out Game; Fired : Transition; Now : Time) is
      Arcs : Arc_List renames Rules (Fired).Arcs.all;

      procedure Move_Tokens (Kind : Arc_Kind; Sign : Count'Base) is
      begin
         for A in Arcs'Range loop
            if Arcs (A).Kind = Kind and Self.Places (Arcs (A).Where) then
               Self.Tokens (Arcs (A).Where) :=
                 Self.Tokens (Arcs (A).Where) + Sign * Arcs (A).Weight;
            end if;
         end loop;
      end Move_Tokens;
   begin
      Move_Tokens (Takes, -1);
      --  A transition that loses a token restarts, even if it gets the token
      --  straight back.
      for T in Transition loop
         if T = Fired or else not Is_Enabled (Self, T) then
            Self.Timers (T).Run := 0;
         end if;
      end loop;
      Move_Tokens (Gives, +1);
      Self.Timers (Fired).Fired_At := Now;
      Self.Timers (Fired).Really_Fired_At := Clock;
      Update_Timers (Self, Now);
   end Fire;

end Token_Games;
